# A 1D solution with its nodes, over its initial state and the exact solution, if there is one.
eval canvas(8, 4.5)
set title name.sprintf(" at t = %g", t) noenhanced
set xlabel 'z'; set ylabel 'u' norotate
set autoscale xfix
set offsets 0, 0, graph 0.08, graph 0.04
set key below
if (!exists("exact")) { exact = initial; exact_count = 0 }
do for [i=1:probe_count] {
  set label i probe[i] at probe_z[i], probe_u[i] center offset 0,0.8 point lt 2 ps 0.9 front noenhanced
}
plot initial using 1:2 @guide title 'initial', \
     profile using 1:2 with linespoints lt 1 lw 1.2 ps 0.3 title 'solution at the nodes', \
     for [i=1:exact_count] exact using 1:2 @reference title 'exact'
