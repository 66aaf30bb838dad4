# runs, pattern: a block "z u" for each region.
eval canvas(10, 2.8)
set multiplot
set xlabel "z"
set xrange [-0.1:2.9]
set yrange [-0.03:1]
set xtics 1
do for [i=0:4] {
  eval frame(0.065 + 0.186*i, 0.237 + 0.186*i, 0.32, 0.89)
  if (i == 0) { set key at screen 0.52,0.06 center center vertical maxrows 1 } else { unset key }
  set title runs_label[i+1]
  set ylabel i ? "" : "u"
  set format y i ? "" : "%g"
  plot runs index i with lines lt 6 lw 2.4 title "run", \
       pattern index i @reference title "pattern of Table 1"
}
unset multiplot
