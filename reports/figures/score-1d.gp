# Other solvers' results (`result`, `names`) over the reference (`converged`): the whole domain from
# `lower` to `upper`, a close view of the `front`, and the errors down to the reference's `noise`.
eval canvas(10, 7)
set multiplot
set lmargin at screen 0.09; set rmargin at screen 0.66
set tmargin at screen 0.94; set bmargin at screen 0.50
set xrange [lower:upper]
set xlabel 'z'; set ylabel 'u' norotate
set autoscale yfix
set offsets 0, 0, graph 0.04, graph 0.04
set title sprintf("%s at t = %g", problem, end_time) noenhanced
unset key
plot for [i=1:names_count] result index i-1 using 1:2 with lines lt i, converged @reference

centre = known(front) ? front : (lower + upper) / 2
reach = (upper - lower) / 20
set lmargin at screen 0.74; set rmargin at screen 0.97
set xrange [centre - reach:centre + reach]
set xtics 2 * 10**floor(log10(reach)) * (reach / 10**floor(log10(reach)) < 2 ? 0.5 : 1)
set title known(front) ? 'the front' : 'the middle'
unset ylabel
plot for [i=1:names_count] result index i-1 using 1:2 with linespoints lt i lw 1 ps 0.35, \
     converged @reference

set lmargin at screen 0.09; set rmargin at screen 0.66
set tmargin at screen 0.39; set bmargin at screen 0.09
set xrange [lower:upper]; set xtics autofreq
unset title; set autoscale y
set offsets
set ylabel '|u − reference|' rotate
set logscale y; set format y '10^{%T}'
set key at screen 0.68, screen 0.39 left top noenhanced
plot for [i=1:names_count] result index i-1 using 1:(abs($3) > noise ? abs($3) : noise) \
     with lines lt i lw 1 title names[i], \
     keyentry @reference title 'reference'
unset multiplot
