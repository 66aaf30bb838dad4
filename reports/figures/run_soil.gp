# A soil column standing upright: water content beside pressure head.
eval canvas(8.5, 5)
set format '%g'
set multiplot layout 1,2 title name.sprintf(" at t = %g", t / time_scale).time_unit noenhanced \
    margins 0.1, 0.97, 0.19, 0.92 spacing 0.04
set autoscale fix
set offsets graph 0.06, graph 0.06, 0, 0
if (!exists("exact")) { exact = initial; exact_count = 0 }

set xlabel 'water content θ'; set ylabel 'height z (m)'
unset key
do for [i=1:probe_count] {
  set label i probe[i] at porosity * probe_u[i], probe_z[i] offset 1,0.4 point lt 2 ps 0.7 front \
      textcolor lt 2 noenhanced
  if (2 * probe_u[i] > low + high) { set label i right offset -1,0.4 }
}
plot initial using 3:1 @guide, profile using 3:1 with linespoints lt 1 lw 1.2 ps 0.3, \
     for [i=1:exact_count] exact using 3:1 @reference

unset label; unset ylabel
set format y ''
set xlabel 'pressure head (m)'
if (all_dry) {
  set xrange [-1e5:0]; set yrange [GPVAL_Y_MIN:GPVAL_Y_MAX]
  set label 1 'drier than oven-dry soil' at graph 0.5, 0.5 center
}
set key at screen 0.5, 0.01 center bottom vertical maxrows 1
plot initial using 4:1 @guide title 'initial', \
     profile using 4:1 with linespoints lt 1 lw 1.2 ps 0.3 title 'solution', \
     for [i=1:int(dynamic)] profile using 5:1 with lines lt 3 lw 1.2 title 'dynamic head', \
     for [i=1:exact_count] exact using 4:1 @reference title 'exact'
unset multiplot
