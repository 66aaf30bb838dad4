# The picture in the README, from the data of `make reproduce`. In the project's root:
#   gnuplot docs/overshoot.gp
if (!exists("data")) data = "reports/out/"
figure = "docs/overshoot"
load "reports/figures/style.gp"
eval canvas(10, 3.3)
set multiplot
unset key

eval frame(0.055, 0.45, 0.16, 0.88)
set title "A front overshoots to a plateau"
set xlabel "z" offset 0,0.5; set ylabel "saturation" offset 1,0
plot [0:3][-0.05:1.05] data."fig05_converged.dat" with lines lt 6 lw 1.5, \
                       data."fig05_runs.dat" index 6 with points lt 1 ps 0.25

@map
unset xlabel; unset ylabel; unset tics; unset colorbox
eval frame(0.48, 0.752, 0.055, 0.88)
set title "A plateau in two dimensions"
set cbrange [0:1]
plot [-1.5:1.5][-1.5:1.5] data."fig12_field.dat" index 1 @as_field

eval frame(0.765, 0.998, 0.055, 0.88)
set title "A finger and its mesh"
set cbrange [0:0.43]
plot [0:0.3][0:0.35] data."fig13_field.dat" index 1 @as_field, \
     data."fig13_mesh.dat" using ($1 < 0.1499 ? NaN : $1):2 with lines lc rgb "#60ffffff" lw 0.3
unset multiplot
