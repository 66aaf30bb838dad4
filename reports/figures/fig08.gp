# runs "z u" and phase "u du/dz": a block for each mesh. start: "z u". wave: "z u du/dz".
eval canvas(11, 4.4)
set multiplot
meshes = "for [i=1:4] data index i-1 with linespoints lt i lw 1 ps (i % 2 ? 0.45 : 0) \
          title runs_label[i]"

eval frame(0.065, 0.485, 0.14, 0.96)
set xlabel "z"; set ylabel "u"
set key at graph 0.3,0.1 bottom left
data = runs
plot [0:4][0:0.8] start @guide title "t = 0", @meshes, wave @reference title "traveling wave"

eval frame(0.565, 0.985, 0.14, 0.96)
set xlabel "u"; set ylabel "du/dz"
unset key
data = phase
plot [0:0.8] @meshes, wave using 2:3 @reference

eval frame(0.32, 0.475, 0.72, 0.94)
unset xlabel; unset ylabel; unset grid
set object 1 rectangle from graph 0,0 to graph 1,1 behind fc rgb "white" fs solid noborder
set xtics 0.2 font ",7" offset 0,0.4; set ytics 0.02 font ",7" offset 0.6,0
data = runs
plot [0.65:1.15][0.64:0.72] @meshes, wave @reference
unset multiplot
