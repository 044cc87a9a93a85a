; A tour for otto:  armctl run examples/otto.gcode --robot otto --physics
$Walk=8,20,0,0      ; eight steps of 20 mm
$Walk=6,0,0,15      ; a quarter turn to the left
$Walk=4,-20,0,0     ; back
$Gait=swing,2
$Gait=moonwalk,2
