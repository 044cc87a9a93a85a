; Stacks one block on another.
G0 X160 Y-60 Z80 A180 B0 C0     ; above the block, tool down
M5                              ; open the gripper
G1 Z20 F3000
M3 S80                          ; close it
G1 Z80
G0 Y60
G1 Z45
M5
G1 Z80
G0 X130 Y0 Z160                 ; back to park
