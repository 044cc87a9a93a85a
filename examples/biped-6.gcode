; A tour for biped-6:  armctl run examples/biped-6.gcode --robot biped-6 --physics
$Walk=6,35,0,0      ; six steps of 35 mm
$Walk=6,0,0,15      ; a quarter turn to the left
$Walk=4,-35,0,0     ; back
$Gait=bow
