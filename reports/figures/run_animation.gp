# One frame for each block of `field` (2D) or `profile` (1D), all on the same scale.
heading = 'set title name.sprintf(" at t = %.4g", t[i]) noenhanced'
if (exists("field")) {
  shape = aspect > 3 ? 3 : aspect < 1./3 ? 1./3 : aspect
  wide = shape > 1 ? 5 : 5 * shape
  eval canvas(wide + 2.2, wide / shape + 1.2)
  @map
  set size ratio 1 / shape
  if (shape < 0.7) { set xtics rotate by -45 }
  set cblabel 'u' norotate
  set cbrange [low:high]
  do for [i=1:t_count] {
    eval heading
    plot field index i - 1 @as_field
  }
} else {
  eval canvas(8, 4.5)
  set xlabel 'z'; set ylabel 'u' norotate
  set autoscale xfix
  set yrange [low - 0.05 * (high - low):high + 0.05 * (high - low)]
  unset key
  do for [i=1:t_count] {
    eval heading
    plot profile index i - 1 using 1:2 with linespoints lt 1 ps 0.4
  }
}
