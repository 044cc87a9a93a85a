"""Records an arm with encoders while you guide it, and plays that back: python record_and_replay.py PORT SECONDS"""

import sys
import time

from armcontroller import Robot

with Robot(sys.argv[1]) as arm:
    arm.home()
    input("Hold the arm, which will go limp, and press Enter. ")
    arm.relax()
    start = time.monotonic()
    motion = []
    while (moment := time.monotonic() - start) < float(sys.argv[2]):
        motion.append((moment, arm.joints))

    input("Press Enter, and let go once the arm holds itself. ")
    arm.home()
    arm.move_joints(motion[0][1])
    start = time.monotonic()
    for moment, joints in motion:
        time.sleep(max(0, start + moment - time.monotonic()))
        arm.follow(joints)
    print(f"Replayed {len(motion)} poses")
