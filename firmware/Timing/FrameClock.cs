using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Timing
{
    /// <summary>Which slices still fit into a frame.</summary>
    internal enum Room
    {
        None,

        /// <summary>Those of a worker that is <see cref="Worker.Brief"/>.</summary>
        Brief,
        Full,
    }

    /// <summary>Paces frames on absolute deadlines, says whether another background slice fits before the next, and collects garbage in the slack.</summary>
    internal sealed class FrameClock
    {
        /// <summary>The budget of one background slice.</summary>
        public const int SliceOpcodes = 3000;

        /// <summary>Microseconds by which work that is waiting may make a frame late. A servo takes its pulse only every 20 ms.</summary>
        public const int Jitter = 650;

        /// <summary>When the present frame began, in microseconds since boot.</summary>
        public long FrameStart;

        /// <summary>Microseconds from the last deadline to the start of its frame.</summary>
        public int Lateness;

        /// <summary>Frames run, and deadlines given up because a frame ran long.</summary>
        public long Frames, MissedFrames;

        /// <summary>Microseconds that the last garbage collection took, and the bytes that it left free.</summary>
        public int CollectionMicroseconds, FreeBytes;

        /// <summary>Microseconds.</summary>
        public readonly int Period;

        /// <summary>The interpreter's speed, measured before the first frame.</summary>
        public int NanosecondsPerOpcode;

        /// <summary>A call takes as long as 5 opcodes and a native one as 23, so a slice takes about this much longer than its count.</summary>
        private const int CallPercent = 20;

        /// <summary>What follows the last slice of a frame: sending output, and getting back to the wait. As a share of a full slice.</summary>
        private const int EpiloguesPerSlice = 8;

        /// <summary>What was learned about slices halves in about 0.7 of this many frames in which it kept work waiting.</summary>
        private const int MemoryFrames = 1024;

        /// <summary>How long background work may wait, rather than risk a missed frame.</summary>
        private const int PatientFrames = 50;

        /// <summary>Closer to the deadline than this, a sleep might miss its tick edge and last a whole tick.</summary>
        private const int SpinMicroseconds = 1000;

        /// <summary>An allowance for what the board does not count, such as message text.</summary>
        private const int GarbagePerFrame = 16;

        /// <summary>The interpreter caches call frames on the heap. A collection frees them, and the next moves take them back.</summary>
        private const int CallFrameBytes = 18 * 1024;

        /// <summary>A collection visits every dead object, so the megabytes that PSRAM has room for would stop the loop for many frames.</summary>
        private const int MostSpareBytes = 96 * 1024;

        private readonly Board board;

        /// <summary>When the next frame is due, and when this one's slices must be over.</summary>
        private long deadline, slicesEnd;

        /// <summary>Microseconds that were left when the last slice began.</summary>
        private long lastLeft;

        /// <summary>Microseconds: a full slice at the probe's speed, the longest that slices have really taken, and the room that each kind needs.</summary>
        private int expectedSlice, longestSlice, fullRoom, briefRoom;

        /// <summary>Microseconds: those kept free for a collection that is due, and those by which a full slice may now need less room.</summary>
        private int collectionRoom, allowance;
        private int starvedFrames, framesSinceCollection, garbage, spare;
        private bool started;

        public FrameClock(Board board, int hertz)
        {
            this.board = board;
            Period = 1000000 / hertz;

            // The first run pays for what is done only once: call frames on the interpreter, and compiling on a Linux board.
            SpeedProbe.Measure(board);
        }

        /// <summary>Microseconds until the next deadline.</summary>
        public int Slack() => (int)(deadline - board.Now());

        /// <summary>Asked before each slice. The time between two calls shows what slices really take, native code included.</summary>
        public Room SliceRoom()
        {
            long left = slicesEnd - board.Now();
            if (lastLeft - left > longestSlice) Learn(lastLeft - left);
            lastLeft = left;
            if (left > fullRoom - allowance)
            {
                allowance = starvedFrames = 0;
                return Room.Full;
            }

            return left > briefRoom ? Room.Brief : Room.None;
        }

        public void WaitForFrame()
        {
            if (started) CollectInSlack();
            else Start();

            long now = board.Now();
            for (; now < deadline; now = board.Now())
            {
                if (deadline - now > SpinMicroseconds) board.SleepToTick();
            }

            FrameStart = now;
            Lateness = (int)(now - deadline);
            Frames++;

            // Lost time is never made up: each frame moves the robot by one period, so an overrun slows it and cannot make it jump.
            int missed = (Lateness + Period / 2) / Period;
            MissedFrames += missed;
            deadline += (long)(missed + 1) * Period;
            slicesEnd = deadline + Jitter - collectionRoom;

            allowance = starvedFrames++ == 0 ? 0 : Allowance(starvedFrames - 1);
            if (lastLeft < fullRoom && longestSlice > expectedSlice) Expect(longestSlice - (longestSlice - expectedSlice) / MemoryFrames - 1);
            lastLeft = int.MinValue;
        }

        /// <summary>
        /// So that work never starves, each frame without a full slice takes a quarter off the room that one needs. The last quarter
        /// could cost a frame, and so could the third shortly before a collection. Those are kept for long, unless no slice would ever fit.
        /// </summary>
        private int Allowance(int frames)
        {
            int most = garbage > spare / 4 ? 2 : 3;
            if (frames > most && fullRoom < Period) frames = frames < PatientFrames ? most : frames - PatientFrames + 3;
            int quarters = frames * (fullRoom / 4);
            return quarters > Jitter ? quarters - Jitter : 0;
        }

        /// <summary>
        /// A slice that blocked for a whole frame, on a stuck bus or on flash, says nothing about the next. Others may have been
        /// interrupted, so one at most doubles the estimate.
        /// </summary>
        private void Learn(long taken)
        {
            if (taken >= Period || longestSlice >= Period / 2) return;
            int most = 2 * longestSlice + 1 < Period / 2 ? 2 * longestSlice + 1 : Period / 2;
            Expect(taken < most ? (int)taken : most);
        }

        /// <summary>The further slices have outgrown the probe's figure, the less it is known that the longest has been seen.</summary>
        private void Expect(int longest)
        {
            longestSlice = longest;
            int slice = longest + (longest - expectedSlice) / 2, epilogue = longest / EpiloguesPerSlice + 50;
            fullRoom = slice + epilogue;
            briefRoom = slice / 2 + epilogue;
        }

        /// <summary>
        /// Measures the speed, with a cache that start-up has filled with other things. Then it clears what start-up left, and puts the
        /// deadlines on tick edges, so that a plain sleep ends on them.
        /// </summary>
        private void Start()
        {
            started = true;
            Collect();
            NanosecondsPerOpcode = SpeedProbe.Measure(board);
            expectedSlice = (int)((long)NanosecondsPerOpcode * SliceOpcodes * (100 + CallPercent) / 100000);
            Expect(expectedSlice);
            Collect();
            board.SleepToTick();
            deadline = board.Now();
        }

        /// <summary>
        /// Once garbage fills a quarter of the spare heap, collects when there is time, and from half on it keeps that time free. At three
        /// quarters it collects regardless, because a late frame is better than a pause in the middle of a control step.
        /// </summary>
        private void CollectInSlack()
        {
            garbage = board.Garbage + ++framesSinceCollection * GarbagePerFrame;
            collectionRoom = garbage > spare / 2 ? CollectionMicroseconds : 0;
            int lateness = collectionRoom > 0 ? Jitter : -Jitter;
            if (garbage > spare / 4 * 3 || (garbage > spare / 4 && Slack() + lateness > CollectionMicroseconds)) Collect();
        }

        private void Collect()
        {
            long before = board.Now();
            FreeBytes = board.CollectGarbage();
            CollectionMicroseconds = (int)(board.Now() - before);
            spare = FreeBytes > 2 * CallFrameBytes ? FreeBytes - CallFrameBytes : FreeBytes / 2;
            if (spare > MostSpareBytes) spare = MostSpareBytes;
            framesSinceCollection = garbage = collectionRoom = 0;
        }
    }
}
