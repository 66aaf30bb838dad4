# exact: blocks "cells error" of four methods in 1D, then in 2D. slug: "points error" on Example 1.
eval canvas(12, 4.5)
set multiplot
set logscale xy
set format y "10^{%T}"
set key at screen 0.5,0.01 center bottom vertical maxrows 1 width -2
array method[4] = ["paper, uniform", "paper, moving", "accurate, uniform", "accurate, moving"]
array colour[4] = [1, 2, 6, 3]
curves = "for [i=1:4] exact index first+i-1 with linespoints lt colour[i] lw 1.2 title method[i]"
slopes = "[from:to] high*(x/from)**-1 ".guide." title 'orders 1 and 4', \
          [from:to] low*(x/from)**-4 ".guide." notitle"

set ylabel "L1 error"
do for [panel=0:1] {
  eval frame(0.065 + 0.333*panel, 0.32 + 0.333*panel, 0.23, 0.92)
  set title panel ? "sine wave in 2D" : "cubic wave"
  set xlabel panel ? "cells along each axis" : "cells"
  first = 4*panel
  unset logscale
  stats [*:*][*:*] exact index first:first+1 nooutput; high = 2*STATS_max_y
  stats [*:*][*:*] exact index first+2:first+3 every ::0::0 nooutput; low = STATS_min_y/3
  from = STATS_min_x; to = 8*from
  set logscale xy
  set xtics (from, 2*from, 4*from, to)
  set xrange [0.85*from:1.15*to]
  plot @curves, @slopes, keyentry with linespoints lt 4 lw 1.2 title "Fourier"
  unset key
}

eval frame(0.731, 0.986, 0.23, 0.92)
set title "Example 1"
set xlabel "points"; set ylabel "error in plateau and basin"
set xtics autofreq; set autoscale x; set format x "10^{%T}"
plot for [i=1:4] slug index i-1 with linespoints lt i lw 1.2
unset multiplot
