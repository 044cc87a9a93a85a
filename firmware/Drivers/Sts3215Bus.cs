using System;
using ArmController.Firmware.Boards;

namespace ArmController.Firmware.Drivers
{
    /// <summary>
    /// Feetech STS3215 servos on a half-duplex line. It never waits: each flush takes in the replies to the last request, sends the
    /// goals that changed in one sync write, and asks half of the servos one question in a sync read. A servo that is new
    /// on the line is first asked for its settings. Channels are places in <see cref="Servos"/>.
    /// </summary>
    internal sealed class Sts3215Bus : ServoDriver
    {
        /// <summary>The longest time between two positions of one servo.</summary>
        public const float OldestPositionSeconds = 4f / PinServos.Hertz;

        public readonly Sts3215[] Servos;

        /// <summary>The gripper's servo, or null. Its torque is cut, so that it does not take a steady grip for an overload.</summary>
        public Sts3215 Gripper;

        private const int Broadcast = 0xFE, SyncRead = 0x82, SyncWrite = 0x83, TorqueEnable = 40, GoalPosition = 42, TorqueLimit = 48, PresentPosition = 56;
        private const int LowestGoal = 9, HighestGoal = 11, Mode = 33, OverloadPercent = 36;
        private const int MostGripPerMille = 500;

        /// <summary>Each half is asked twice for its positions, then whether its torque is on, which shows a loss of power.</summary>
        private const int Questions = 6, FirstAboutTorque = 4;

        /// <summary>The bytes of a packet before its entries.</summary>
        private const int Head = 7;

        private readonly SerialLine line;

        /// <summary>The sync write that is being filled, and the ready sync reads: of each half and of all, for positions and then for torque.</summary>
        private readonly byte[] packet, requests;

        private readonly byte[] replies;

        /// <summary>Where the packet's entries end, and their sum.</summary>
        private int filled = Head, sum;

        /// <summary>The last request: the servos from first up to end, and the register asked of each.</summary>
        private int first, end, asked;

        /// <summary>The <see cref="Sts3215.Unread"/> bits of the servos that have just answered.</summary>
        private int unread;
        private int question, gripPerMille;
        private bool switched, missed, repeatDue;

        public Sts3215Bus(SerialLine line, Sts3215[] servos)
        {
            this.line = line;
            Servos = servos;
            packet = new byte[Head + 1 + 3 * servos.Length];
            packet[0] = packet[1] = 0xFF;
            packet[2] = Broadcast;
            int stride = Head + 1 + servos.Length, half = (servos.Length + 1) / 2;
            requests = new byte[6 * stride];
            for (int n = 0; n < 6; n++)
            {
                for (int i = n % 3 == 1 ? half : 0; i < (n % 3 == 0 ? half : servos.Length); i++) sum += packet[filled++] = (byte)servos[i].Id;
                Array.Copy(packet, 0, requests, n * stride, Seal(SyncRead, n < 3 ? PresentPosition : TorqueEnable, n < 3 ? 2 : 1));
            }

            // With room for an adapter that echoes what we send.
            replies = new byte[48 + 14 * servos.Length];
        }

        public override string Part { [MayAllocate] get => "servo bus"; }

        /// <summary>At most once for each channel between flushes.</summary>
        public override void Set(int channel, int steps)
        {
            Sts3215 servo = Servos[channel];
            Add(servo.Id, servo.Goal = steps);
            if (servo.On) return;
            servo.On = switched = true;
            servo.Holding = servo.Releasing = false;
        }

        public override void Release(int channel)
        {
            Sts3215 servo = Servos[channel];
            servo.On = servo.Holding = false;
            servo.Releasing = switched = true;
        }

        public override void Flush()
        {
            Listen();
            NextQuestion();

            // Nothing acknowledges a sync write, so all goals are repeated now and then at rest. They go before the torque, or a
            // servo would start for the goal that it had last.
            if (switched || (repeatDue && filled == Head)) AddEveryGoal();
            Send(GoalPosition, 2);
            if (switched) SendTorque();
            switched = repeatDue = false;
            Ask();
        }

        /// <summary>A flush without the goals, for a frame between two that have them.</summary>
        public void Poll()
        {
            Listen();
            NextQuestion();
            Ask();
        }

        /// <summary>The longest that a flush and its replies keep the line busy: goals, torque limit, torque, question and answers, at ten bits a byte.</summary>
        public int BusyMicroseconds(int baud) => (4 * (Head + 1) + 3 + (3 + 2 + 1 + 8) * Servos.Length) * (10000000 / baud);

        private void NextQuestion()
        {
            if (++question < Questions) return;
            question = 0;
            repeatDue = true;
        }

        /// <summary>After a miss everyone is asked, so that a lost servo is soon known.</summary>
        private void Ask()
        {
            if (unread != 0)
            {
                AskForSetting();
                return;
            }

            int count = Servos.Length, half = (count + 1) / 2, group = missed ? 2 : question & 1;
            first = group == 1 ? half : 0;
            end = group == 0 ? half : count;
            asked = question < FirstAboutTorque ? PresentPosition : TorqueEnable;
            if (asked == TorqueEnable) group += 3;
            if (end > first) line.Write(requests, group * (Head + 1 + count), Head + 1 + end - first);
        }

        private void AskForSetting()
        {
            asked = (unread & Sts3215.LowestUnread) != 0 ? LowestGoal
                : (unread & Sts3215.HighestUnread) != 0 ? HighestGoal
                : (unread & Sts3215.ModeUnread) != 0 ? Mode : OverloadPercent;
            unread = first = 0;
            end = Servos.Length;
            foreach (Sts3215 servo in Servos) sum += packet[filled++] = (byte)servo.Id;
            line.Write(packet, 0, Seal(SyncRead, asked, 2));
        }

        private void Add(int id, int word)
        {
            byte[] bytes = packet;
            int at = filled;
            bytes[at] = (byte)id;
            bytes[at + 1] = (byte)word;
            bytes[at + 2] = (byte)(word >> 8);
            filled = at + 3;

            // Only the low byte of the sum counts.
            sum += id + word + (word >> 8);
        }

        private void AddEveryGoal()
        {
            filled = Head;
            sum = 0;
            foreach (Sts3215 servo in Servos)
            {
                if (servo.On) Add(servo.Id, servo.Goal);
            }
        }

        private void SendTorque()
        {
            if (Gripper != null && Gripper.On && !Gripper.Holding) Add(Gripper.Id, gripPerMille);
            Send(TorqueLimit, 2);
            foreach (Sts3215 servo in Servos)
            {
                if (servo.On ? servo.Holding : !servo.Releasing) continue;
                sum += (packet[filled] = (byte)servo.Id) + (packet[filled + 1] = (byte)(servo.On ? 1 : 0));
                filled += 2;
            }

            Send(TorqueEnable, 1);
        }

        private void Send(int register, int bytesEach)
        {
            if (filled != Head) line.Write(packet, 0, Seal(SyncWrite, register, bytesEach));
        }

        /// <summary>Completes the packet, starts the next, and returns the length.</summary>
        private int Seal(int instruction, int register, int bytesEach)
        {
            byte[] bytes = packet;
            int at = filled;
            bytes[3] = (byte)(at - 3);
            bytes[4] = (byte)instruction;
            bytes[5] = (byte)register;
            bytes[6] = (byte)bytesEach;
            bytes[at] = (byte)~(Broadcast + at - 3 + instruction + register + bytesEach + sum);
            filled = Head;
            sum = 0;
            return at + 1;
        }

        /// <summary>A reply is FF FF, id, length, status, one or two bytes, checksum. Data may hold FF FF too, so it is framed by length.</summary>
        private void Listen()
        {
            byte[] bytes = replies;
            Sts3215[] servos = Servos;
            int count = line.Read(bytes, 0, bytes.Length), size = asked == TorqueEnable ? 7 : 8, next = first, last = count - size;
            missed = false;
            for (int at = 0; at <= last;)
            {
                int id = bytes[at + 2], length = bytes[at + 3];
                if ((bytes[at] & bytes[at + 1]) != 0xFF || id == 0xFF)
                {
                    at++;
                    continue;
                }

                int status = bytes[at + 4], low = bytes[at + 5], high = size == 8 ? bytes[at + 6] : 0;
                if (length + 4 != size || ((id + length + status + low + high + bytes[at + size - 1]) & 0xFF) != 0xFF)
                {
                    at += id == Broadcast ? length + 4 : 2;
                    continue;
                }

                // Servos answer in the order in which they were asked.
                at += size;
                while (next < end && servos[next].Id != id) Miss(servos[next++]);
                if (next == end) break;
                Sts3215 servo = servos[next++];
                if (asked == PresentPosition) servo.Position = high << 8 | low;
                if (((servo.Complaints = status) | servo.Failures | servo.Doubts | high >> 4) != 0) Examine(servo, high << 8 | low);
                if (size == 7 && (low == 0 || !servo.On || !servo.Holding)) NoteTorque(servo, low != 0);
            }

            while (next < end) Miss(servos[next++]);
        }

        /// <summary>
        /// The slow way with a reply: for a servo that is in doubt or in trouble, or a word that is no position within one turn.
        /// </summary>
        private void Examine(Sts3215 servo, int word)
        {
            int doubts = servo.Doubts;
            if (asked == PresentPosition)
            {
                doubts &= ~Sts3215.MultiTurn;
                if (word > Sts3215.MostCounts) doubts |= Sts3215.MultiTurn;
                if (word > Sts3215.MostCounts) servo.Position = -1;
            }
            else if (asked != TorqueEnable)
            {
                doubts = Learn(servo, word);
            }

            unread |= (servo.Doubts = doubts) & Sts3215.Unread;
            servo.Judge(servo == Gripper);
        }

        /// <summary>Takes in a setting, and returns the doubts that are left.</summary>
        private int Learn(Sts3215 servo, int word)
        {
            int doubts = servo.Doubts;
            switch (asked)
            {
                case LowestGoal:
                    servo.Lowest = word;
                    return doubts & ~Sts3215.LowestUnread | (word > 0 ? Sts3215.Limited : 0);
                case HighestGoal:
                    servo.Highest = word;
                    return doubts & ~Sts3215.HighestUnread | (word < Sts3215.MostCounts ? Sts3215.Limited : 0);
                case Mode:
                    return doubts & ~Sts3215.ModeUnread | ((word & 0xFF) != 0 ? Sts3215.WrongMode : 0);
                default:
                    // Nine tenths of the threshold, which LeRobot lowers from 80 % to 25 %.
                    int gentle = 9 * (word & 0xFF);
                    if (servo == Gripper) gripPerMille = gentle > 0 && gentle < MostGripPerMille ? gentle : MostGripPerMille;
                    return doubts & ~Sts3215.ThresholdUnread;
            }
        }

        /// <summary>While it is lost, it may be moved, set up anew or swapped.</summary>
        private void Miss(Sts3215 servo)
        {
            servo.Fail(Trouble.NoAnswer);
            missed = true;
            if (servo.Trouble != Trouble.NoAnswer) return;
            servo.Position = -1;
            servo.Doubts = Sts3215.Unread;
        }

        private void NoteTorque(Sts3215 servo, bool on)
        {
            if (servo.On && servo.Holding && !on)
            {
                servo.On = false;
                servo.Lose(Trouble.LostPower);
            }

            servo.Holding = on;
            if (!on) servo.Releasing = false;
            if (servo.On ? !on : servo.Releasing) switched = true;
        }
    }
}
