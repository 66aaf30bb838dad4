# A soil column standing upright: water content beside pressure head.
eval canvas(8, 5)
set multiplot layout 1,2 title name.sprintf(" at t = %g s", t) noenhanced
set autoscale yfix
set offsets graph 0.05, graph 0.05, 0, 0
set xtics rotate by -30
set tmargin 2; set bmargin 7; set rmargin 4
set key below
if (!exists("exact")) { exact = initial; exact_count = 0 }
set ylabel 'height z (m)'
do for [i=1:probe_count] {
  set label i probe[i] at porosity * probe_u[i], probe_z[i] offset 0.8,0 point lt 2 ps 0.9 front noenhanced
  if (2 * probe_u[i] > low + high) { set label i right offset -0.8,0 }
}
do for [panel=3:4] {
  set xlabel (panel == 3 ? 'water content θ' : 'pressure head (m)')
  plot initial using (column(panel)):1 @guide title 'initial', \
       profile using (column(panel)):1 with linespoints lt 1 lw 1.2 ps 0.3 title 'solution', \
       for [i=1:exact_count] exact using (column(panel)):1 @reference title 'exact'
  unset label
}
unset multiplot
