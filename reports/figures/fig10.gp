# runs: the blocks "z u" along z and along x, then both converged.
eval canvas(10, 3.9)
set multiplot layout 1,2
set ylabel "u"
set xrange [-1.5:1.5]
set yrange [-0.05:1.1]
set key at graph 0.01,0.88 top left
set xlabel "z"
plot runs index 0 with lines lt 6 lw 2.4 title "moving, 301", \
     runs index 2 @reference title "converged", \
     plateau @guide title sprintf("wave, %.4f", plateau)
set xlabel "x"
plot runs index 1 with lines lt 6 lw 2.4 title "moving, 301", \
     runs index 3 @reference title "converged"
unset multiplot
