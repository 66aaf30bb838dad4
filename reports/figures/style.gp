# The look of every figure. A script starts with `eval canvas(WIDTH, HEIGHT)`, in inches (one panel
# is about 5 by 3.8), and sets no terminal or output of its own. It may use:
#   lt 1 to lt 8      colours that colour-blind readers can tell apart (Okabe and Ito)
#   @reference        a thin black line;  @guide  a dashed grey one
#   @map, @relief     the settings for a 2D field or mesh seen from above, and for a surface
#   @as_field, @as_surface, @as_mesh    how to plot the data that reports/plot.h writes
#   eval frame(LEFT, RIGHT, BOTTOM, TOP)   puts the next panel there, in shares of the canvas
#   known(value)      false for NaN
#   tic_label(text)   for `set xtics add`, which would read a % as a format
# Show users' text `noenhanced`. Label 99 is taken: it shows the variable `stamp`.
# For the PDF: gnuplot -e "format='pdf'" NAME.gp
if (!exists("format")) format = "png"
set encoding utf8
png(w, h) = sprintf("pngcairo size %d,%d fontscale 1.5 linewidth 1.5 pointscale 1.5", w*144, h*144)
pdf(w, h) = sprintf("pdfcairo size %fin,%fin fontscale 0.58 linewidth 0.75", w, h)
gif(w, h) = sprintf("gif animate delay 12 size %d,%d", w*96, h*96)
terminal(w, h) = format eq "pdf" ? pdf(w, h) : format eq "gif" ? gif(w, h) : png(w, h)
canvas(w, h) = "set terminal ".terminal(w, h)." enhanced font 'DejaVu Sans,9' background 'white';" \
               ."set output './'.figure.'.'.format"
frame(l, r, b, t) = sprintf("set margins at screen %f, at screen %f, at screen %f, at screen %f", \
                            l, r, b, t)
known(value) = value == value
tic_label(text) = strstrt(text, "%") == 0 ? text : \
                  text[1:strstrt(text, "%")]."%".tic_label(text[strstrt(text, "%") + 1:])

set linetype 1 lc rgb "#0072b2" lw 1.6 pt 7 ps 0.6
set linetype 2 lc rgb "#d55e00" lw 1.6 pt 5 ps 0.55
set linetype 3 lc rgb "#009e73" lw 1.6 pt 9 ps 0.7
set linetype 4 lc rgb "#cc79a7" lw 1.6 pt 13 ps 0.7
set linetype 5 lc rgb "#e69f00" lw 1.6 pt 11 ps 0.7
set linetype 6 lc rgb "#56b4e9" lw 1.6 pt 6 ps 0.6
set linetype 7 lc rgb "#555555" lw 1.6 pt 4 ps 0.55
set linetype 8 lc rgb "#b8a800" lw 1.6 pt 8 ps 0.7
set linetype cycle 8
reference = "with lines lc rgb 'black' lw 0.7"
guide = "with lines lc rgb '#808080' lw 0.8 dt (6,4)"

set border lc rgb "#444444" lw 0.8
set tics scale 0.6 textcolor rgb "#222222"
set grid back lt 1 lc rgb "#ececec" lw 0.6
set key Left reverse samplen 2 spacing 1.15
set title offset 0,-0.5

# Viridis, by Smith and van der Walt (CC0).
set palette defined (0 "#440154", 1 "#472d7b", 2 "#3b528b", 3 "#2c728e", 4 "#21918c", \
                     5 "#28ae80", 6 "#5ec962", 7 "#addc30", 8 "#fde725")
map = "set size ratio -1; set autoscale xfix; set autoscale yfix; unset grid; unset key; \
       set tics out nomirror; set xlabel 'x'; set ylabel 'z'"
relief = "set pm3d depthorder corners2color max lighting primary 0.3 specular 0; \
          set view 60,295; set xyplane 0; unset key; unset colorbox; \
          set autoscale xfix; set autoscale yfix; set xlabel 'x'; set ylabel 'z'; set zlabel 'u' offset 4,2.5"
as_field = "nonuniform matrix using 1:2:3 with image"
as_surface = "nonuniform matrix using 1:2:3 with pm3d"
as_mesh = "using 1:2 with lines lc rgb '#1f3a5f' lw 0.35"

if (exists("stamp")) {
  set style textbox opaque noborder
  set label 99 stamp at screen 1,0 right offset -1,0.7 front boxed noenhanced textcolor rgb "#d55e00"
}
