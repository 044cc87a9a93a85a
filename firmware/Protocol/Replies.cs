namespace ArmController.Firmware.Protocol
{
    /// <summary>
    /// Answers lines, and keeps the checked ones in order. A checked line that is damaged or out of turn is dropped, to be sent again;
    /// one that has run already gets its reply again.
    /// </summary>
    internal sealed class Replies
    {
        /// <summary>Lines are numbered from 1 to this and round again. Line 0 opens a session.</summary>
        public const int LastNumber = 960;

        /// <summary>How many replies are remembered. It divides <see cref="LastNumber"/>.</summary>
        public const int History = 32;

        /// <summary>A checking sender wants to be told once every line that arrived has been dealt with.</summary>
        public bool Polled;

        private static readonly byte[] Ok = Output.Bytes("ok"), Idle = Output.Bytes("[LINK:");

        private readonly Output output;
        private readonly Receiver receiver;
        private readonly Notices notices;
        private readonly byte[] codes = new byte[History];

        /// <summary>The number of the next checked line, or 0 with no session.</summary>
        private int expected;

        public Replies(Output output, Receiver receiver, Notices notices)
        {
            this.output = output;
            this.receiver = receiver;
            this.notices = notices;
        }

        public void EndSession() => expected = 0;

        /// <summary>Whether a line is to be run. If not, it has been dealt with.</summary>
        public bool Admit(LineReader reader)
        {
            int number = reader.Number;
            if (number < 0)
            {
                if (receiver.Checked && reader.Line.Length > 0) RefuseGarbled(Refusals.NoSeal());
                return !receiver.Checked;
            }

            if (!reader.Unseal() || number > LastNumber) return false;
            if (number == 0)
            {
                expected = 1;
                notices.Count = 0;
                Accept(0);
                return false;
            }

            if (number == expected)
            {
                expected = number % LastNumber + 1;
                return true;
            }

            if (expected > 0 && (expected - number + LastNumber) % LastNumber <= History) Repeat(number);
            return false;
        }

        /// <summary>Answers a line, whose number is -1 if it is plain.</summary>
        public void Accept(int number)
        {
            output.Write(Ok);
            if (number >= 0)
            {
                codes[number % History] = 0;
                output.Write('@');
                output.WriteInt(number);
            }

            output.EndLine();
        }

        [MayAllocate]
        public void Refuse(int number, Outcome refusal)
        {
            if (number >= 0) codes[number % History] = (byte)refusal.Code;
            output.Message(refusal.Reason);
            notices.Give(Error(number, refusal.Code, notices.Next));
        }

        /// <summary>Refuses what is no line as it was meant. Its numbers guard what follows, so this is no news and locks nothing.</summary>
        [MayAllocate]
        public void RefuseGarbled(Outcome refusal)
        {
            output.Message(refusal.Reason);
            output.WriteLine(Error(-1, refusal.Code, 0));
        }

        /// <summary>Answers a poll with the number that is due. False if there is no room for that yet.</summary>
        public bool ReportIdle()
        {
            if (!output.HasRoom) return false;
            Polled = false;
            output.Write(Idle);
            output.WriteInt(expected);
            output.Write(']');
            output.EndLine();
            return true;
        }

        [MayAllocate]
        private static string Error(int number, int code, int heard) =>
            "error:" + code.ToString() + (number < 0 ? "" : "@" + number.ToString() + "," + heard.ToString());

        [MayAllocate]
        private void Repeat(int number)
        {
            int code = codes[number % History];
            if (code == 0) Accept(number);
            else output.WriteLine(Error(number, code, notices.Count));
        }
    }
}
