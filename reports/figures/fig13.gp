# field: at the start and at the end. mesh. profile (1D), axis (2D): "z u", then converged.
eval canvas(10, 9.4)
set multiplot
eval frame(0.6, 0.96, 0.565, 0.96)
set title "along z, t = 350 s"
set xlabel "z (m)"; set ylabel "u"
set key top right
plot [0:0.35][0:0.7] profile index 0 with lines lt 6 lw 2.4 title "1D", \
                     axis index 0 with lines lt 5 lw 2.4 title "2D, on the axis", \
                     profile index 1 @reference title "converged", axis index 1 @reference notitle

@map
set xlabel "x (m)"; set ylabel "z (m)"; set cblabel "u" norotate
set xrange [0:0.3]; set yrange [0:0.35]; set cbrange [0:0.45]
set xtics 0.1
eval frame(0.08, 0.398, 0.565, 0.96)
set title "t = 0"
plot field index 0 @as_field
eval frame(0.08, 0.398, 0.07, 0.465)
set title "t = 350 s"
plot field index 1 @as_field
eval frame(0.6, 0.918, 0.07, 0.465)
set title "mesh, t = 350 s"
plot mesh @as_mesh
unset multiplot
