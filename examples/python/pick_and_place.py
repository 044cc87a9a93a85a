"""Carries a block from one side of the desk arm to the other: python pick_and_place.py PORT"""

import sys

from armcontroller import Robot

with Robot(sys.argv[1]) as arm:
    arm.home()
    for y, grip in [(-50, 60), (50, 0)]:
        arm.move_to(160, y, 80, 180, 0, 0)
        arm.line_to(z=30, speed=100)
        arm.grip(grip)
        arm.line_to(z=80, speed=100)
    print(f"Placed at y = {arm.pose.y:.0f}")
