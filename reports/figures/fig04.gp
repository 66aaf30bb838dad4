# mesh: a block with directional control, and one without.
eval canvas(10, 5)
set multiplot layout 1,2
@map
set title "with directional control"
plot mesh index 0 @as_mesh
set title "without"
plot mesh index 1 @as_mesh
unset multiplot
