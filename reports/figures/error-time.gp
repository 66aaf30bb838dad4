# Error against time on one thread. `ladder` has a block for each method; the last run of each is
# labelled with its size.
eval canvas(6.4, 4.4)
cylinder = problem eq "cylinder"
set title cylinder ? "Cylinder" : problem eq "example1" ? "Example 1" : problem noenhanced
set xlabel "time on one thread (s)"
set ylabel cylinder ? "error of the maximum" : "error of plateau and basin (the larger)"
array last[method_count]
do for [m=1:method_count] {
  stats ladder index m-1 using 3 nooutput
  last[m] = STATS_max
}
set logscale xy
set format xy "10^{%L}"
set offsets 0, graph 0.02, 0, 0
set key below center horizontal
plot for [m=1:method_count] ladder index m-1 using 1:2 with linespoints lt m title method[m], \
     for [m=1:method_count] ladder index m-1 \
         using 1:($3 == last[m] ? $2 : NaN):(sprintf(cylinder ? "%d²" : "%d", $3)) \
         with labels left offset 0.6,0 textcolor lt m notitle
