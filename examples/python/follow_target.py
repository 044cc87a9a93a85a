"""The desk arm's tool follows a point that goes round a circle: python follow_target.py PORT"""

import math
import sys
import time

from armcontroller import Robot

with Robot(sys.argv[1]) as arm:
    arm.home()
    start = time.monotonic()
    angle = 0.0
    while angle < math.tau:
        angle = min(math.tau, 2 * (time.monotonic() - start))  # or wherever a camera sees the point
        arm.follow_pose(150 + 30 * math.cos(angle), 30 * math.sin(angle), 120, 180, 0, 0)
        time.sleep(0.02)
    arm.wait()
    print(f"Came to rest at x = {arm.pose.x:.0f}")
