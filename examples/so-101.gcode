; Moves a brick. With five joints the SO-101 meets X, Y and Z exactly, and the angles as nearly as it can.
G0 X220 Y-80 Z70 A180 B0 C180   ; above the brick, gripper down
M5                              ; open the gripper
G1 Z15 F3000
M3 S80                          ; close it
G1 Z70
G1 X200 Y100 F5000              ; over its place
G1 Z15 F3000
M5
G1 Z70
$Move=0,-30,30,60,0             ; back to park
