# field: at the start and at the end. mesh. profile: "z u" in 1D, then converged. axis: "z u" in 2D.
eval canvas(10, 9.4)
set multiplot
eval frame(0.6, 0.96, 0.565, 0.96)
set title "one dimension, t = 350 s"
set xlabel "z (m)"; set ylabel "u"
set key bottom right
plot [0:0.35][0:0.7] profile index 0 with lines lt 6 lw 2.4 title "1D", \
                     profile index 1 @reference title "1D, converged", \
                     axis with lines lt 2 title "2D, on the axis"

@map
set xlabel "x (m)"; set ylabel "z (m)"; set cblabel "u" norotate
set xrange [0:0.3]; set yrange [0:0.35]; set cbrange [0:0.6]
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
