# fits, eigenvalues: a block "omega k" for each tau[i]. history: "t difference" for each omega[i].
eval canvas(10, 4.1)
set multiplot layout 1,2
set xlabel "wave number ω"
set ylabel "growth factor k"
set xrange [0:8.3]
set yrange [-0.9:0.2]
set xzeroaxis lc rgb "#808080" lw 0.8 dt solid
set key bottom left invert
plot for [i=1:tau_count] eigenvalues index i-1 with lines lt i lw 0.8 notitle, \
     for [i=1:tau_count] fits index i-1 with points lt i ps 0.9 title sprintf("τ = %g", tau[i]), \
     keyentry @reference title "eigenvalues"

set xlabel "t"
set ylabel "largest difference from the flat front, in 10^{-4}"
set xrange [6:12]
set yrange [0:*]
set key noinvert
plot for [i=1:2] history index i-1 using 1:(1e4*$2) with points lt i ps 0.4 \
         title sprintf("τ = 0.6, ω = %g", omega[i]), \
     for [i=1:2] 1e4*amplitude[i]*exp(growth[i]*x) with lines lt i lw 0.9 \
         title sprintf("fit, k = %.4f", growth[i])
unset multiplot
