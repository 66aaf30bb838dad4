# Times side by side: a line for each measurement, and on it a point for each machine, at its
# median, with a bar from its least to its greatest sample. The paper's times are crosses.
eval canvas(8.5, 1.1 + 0.2*machine_count + row_count*(0.2 + 0.025*machine_count))
set logscale x
set format x "%g"
set xlabel "seconds"
set yrange [row_count + 0.6:0.4]
set ytics noenhanced scale 0 ()
do for [r=1:row_count] { set ytics add (tic_label(row[r]) r) }
set key above left vertical maxcols 1 noenhanced
set errorbars 0
shift(m) = 0.6*(m - 0.5)/machine_count - 0.3
plot for [m=1:machine_count] seconds index m-1 using 2:($1 + shift(m)):3:4 \
         with xerrorbars lt m title machine[m], \
     seconds index 0 using 5:1 with points pt 2 ps 0.7 lc rgb "black" \
         title "the paper's Table 2, on its authors' machine"
