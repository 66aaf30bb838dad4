# field: at the start and at the end. mesh. profile (1D), axis (2D): "z u", then converged.
# tip, dip: z and u of the overshoot on the axis, NaN if there is none.
eval canvas(10, 12.8)
set multiplot
eval frame(0.6, 0.96, 0.68, 0.97)
set title "along z, t = 350 s"
set xlabel "z (m)"; set ylabel "u"
set key top right
plot [0:0.35][0:0.9] profile index 0 with lines lt 6 lw 2.4 title "1D", \
                     axis index 0 with lines lt 5 lw 2.4 title "2D, on the axis", \
                     profile index 1 @reference title "converged", axis index 1 @reference notitle

eval frame(0.6, 0.96, 0.05, 0.245)
set title "the tip, on the axis"
set key bottom right
set xtics 0.02; set ytics 0.02
if (known(tip[2])) {
  set arrow 1 from tip[1],tip[2] to dip[1],tip[2] nohead lc rgb "#808080" lw 0.8 dt (6,4)
  set arrow 2 from dip[1],dip[2] to dip[1],tip[2] heads size screen 0.006,25 filled lw 0.8 front
  set label 1 sprintf("overshoot %.3f", tip[2] - dip[2]) at dip[1],tip[2] offset -1,0.8 front
}
plot [0.1:0.18][0.3:0.38] axis index 0 with lines lt 5 lw 2.4 title "2D", \
                          axis index 1 @reference title "converged"
unset arrow 1; unset arrow 2; unset label 1

@map
set xlabel "x (m)"; set ylabel "z (m)"; set cblabel "u" norotate
set xrange [0:0.3]; set yrange [0:0.35]; set cbrange [0:0.45]
set xtics 0.1; set ytics 0.05
eval frame(0.08, 0.398, 0.68, 0.97)
set title "t = 0"
plot field index 0 @as_field
eval frame(0.6, 0.918, 0.32, 0.61)
set title "mesh, t = 350 s"
plot mesh @as_mesh
eval frame(0.08, 0.398, 0.32, 0.61)
set title "t = 350 s"
set object 1 rectangle from 0.099,0.095 to 0.201,0.175 front fs empty border lc rgb "white" lw 0.8
plot field index 1 @as_field
unset object 1

eval frame(0.08, 0.398, 0.05, 0.245)
set title "the tip, colours from u = 0.3"
set xrange [0.099:0.201]; set yrange [0.095:0.175]; set cbrange [0.3:0.37]
set xtics 0.05; set ytics 0.02; set cbtics 0.02
plot field index 1 @as_field
unset multiplot
