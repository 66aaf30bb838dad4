# field, mesh: a block for each heading[i].
eval canvas(12, 6.3)
set contour base
set cntrparam levels discrete 0.05, 0.15, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.85, 0.95
unset surface
set table $contours0; splot field index 0 nonuniform matrix with lines
set table $contours1; splot field index 1 nonuniform matrix with lines
set table $contours2; splot field index 2 nonuniform matrix with lines
set table $contours3; splot field index 3 nonuniform matrix with lines
unset table

set multiplot
@map
set xrange [-1.5:1.5]; set yrange [-1.5:1.5]; set cbrange [0:1]
set xtics 1; set ytics 1
set colorbox user origin 0.94,0.54 size 0.01,0.4
set cblabel "u" norotate offset -1,0
do for [i=0:3] {
  left = 0.055 + 0.221*i
  set ylabel i ? "" : "z"
  set format y i ? "" : "%g"
  eval frame(left, left + 0.21, 0.54, 0.94)
  set title heading[i+1] offset 0,-0.5; unset xlabel; set format x ""
  plot field index i @as_field, "$contours".i with lines lc rgb "white" lw 0.35
  eval frame(left, left + 0.21, 0.11, 0.51)
  unset title; set xlabel "x"; set format x "%g"
  plot mesh index i @as_mesh
}
unset multiplot
