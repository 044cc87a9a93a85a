using System;

namespace ArmController.Firmware.Gcode
{
    /// <summary>The modal groups: a line may hold one code of each. Those from <see cref="Once"/> on are not remembered.</summary>
    internal static class Group
    {
        public const int Motion = 0, Plane = 1, Units = 2, Distance = 3, Corners = 4, Gripper = 5, Coolant = 6, Work = 7;
        public const int Once = 8, Stop = 9, ArcDistance = 10, FeedMode = 11, Cutter = 12, ToolLength = 13, ToolChange = 14, Count = 15;

        /// <summary>The group of a G code, given in tenths, or -1.</summary>
        public static int OfG(int code)
        {
            if (code <= 30) return code % 10 == 0 ? Motion : -1;
            return code switch
            {
                800 => Motion,
                40 or 100 or 280 or 300 or 530 or 920 or 921 => Once,
                170 or 180 or 190 => Plane,
                200 or 210 => Units,
                900 or 910 => Distance,
                610 or 611 or 640 => Corners,
                911 => ArcDistance,
                940 => FeedMode,
                400 => Cutter,
                430 or 431 or 490 => ToolLength,
                540 or 550 or 560 or 570 or 580 or 590 => Work,
                _ => -1,
            };
        }

        /// <summary>The same for an M code.</summary>
        public static int OfM(int code) => code switch
        {
            0 or 10 or 20 or 300 => Stop,
            30 or 40 or 50 => Gripper,
            60 => ToolChange,
            70 or 80 or 90 => Coolant,
            _ => -1,
        };
    }

    /// <summary>The codes that do something, in tenths: G92.1 is 921.</summary>
    internal static class Code
    {
        public const int Rapid = 0, Line = 10, Clockwise = 20, Anticlockwise = 30, NoMotion = 800;
        public const int Dwell = 40, SetWork = 100, Park = 280, ParkToo = 300, MachineCoordinates = 530, SetShift = 920, ClearShift = 921;
        public const int PlaneXy = 170, PlaneZx = 180, Inches = 200, Millimetres = 210, Absolute = 900, Relative = 910;
        public const int TableLength = 430, GivenLength = 431, FirstSystem = 540;
        public const int ExactPath = 610, ExactStop = 611, Blend = 640;
        public const int Pause = 0, OptionalPause = 10, End = 20, Close = 30, CloseToo = 40, Open = 50, CoolantOff = 90, None = -1;
    }

    /// <summary>What G-code lines leave behind for later ones.</summary>
    internal sealed class GcodeModes
    {
        /// <summary>The code in force in each group.</summary>
        public readonly int[] Codes = new int[Group.Count];

        /// <summary>Millimetres per minute.</summary>
        public float Feed;

        /// <summary>The last S word, in percent, or -1.</summary>
        public float Grip;

        /// <summary>The last T word; and the tool that the program's last M6 put in use, or -1.</summary>
        public int Tool, ToolInUse;

        public GcodeModes() => Reset();

        public void Reset()
        {
            for (int i = 0; i < Codes.Length; i++) Codes[i] = Code.None;
            EndProgram();
            Codes[Group.Motion] = Code.Rapid;
            Codes[Group.Units] = Code.Millimetres;
            Codes[Group.Corners] = Code.Blend;
            Codes[Group.Gripper] = Code.Open;
            Feed = Tool = 0;
            Grip = -1;
        }

        /// <summary>A gripper that was stopped, or holds something through a reset, counts as closed.</summary>
        public void MatchGripper(int percent) => Codes[Group.Gripper] = percent > 0 ? Code.Close : Code.Open;

        /// <summary>M2 and M30. The gripper keeps what it holds.</summary>
        public void EndProgram()
        {
            Codes[Group.Motion] = Code.Line;
            Codes[Group.Plane] = Code.PlaneXy;
            Codes[Group.Distance] = Code.Absolute;
            Codes[Group.Coolant] = Code.CoolantOff;
            Codes[Group.Work] = Code.FirstSystem;
            ToolInUse = -1;
        }

        /// <summary>Takes over the modes of a line that has been carried out.</summary>
        public void Adopt(GcodeBlock block)
        {
            Array.Copy(block.Codes, Codes, Group.Once);
            Codes[Group.Motion] = block.Motion;
            Feed = block.Feed;
            if ((block.Words & Word.S) != 0) Grip = block.Get('S');
            if ((block.Words & Word.T) != 0) Tool = (int)block.Get('T');
        }

        /// <summary>M6. True if somebody has to change the tool.</summary>
        public bool ChangeTool()
        {
            bool changes = ToolInUse >= 0 && ToolInUse != Tool;
            ToolInUse = Tool;
            return changes;
        }
    }
}
