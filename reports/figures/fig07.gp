# paths: for each heading[i], a block with t and then the z of each of `nodes` nodes.
eval canvas(11, 4.2)
set multiplot layout 1,3
set xlabel "z"
set ylabel "t"
set xrange [0:3]
set yrange [0:0.48]
set tics out nomirror
unset key
unset grid
do for [i=1:3] {
  set title heading[i]
  plot for [k=2:int(nodes)+1] paths index i-1 using k:1 with lines lc rgb "#1f3a5f" lw 0.45
}
unset multiplot
