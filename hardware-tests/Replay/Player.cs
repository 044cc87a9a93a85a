using System;
using ArmController.Firmware.Loop;

namespace ArmController.Replay
{
    internal delegate void Printer(string line);

    /// <summary>Runs the controller from a tape, and prints a line for each frame: its serial output and the bits of its joint targets.</summary>
    internal static class Player
    {
        public static void Play(byte[][] parts, Printer print)
        {
            var tape = new Tape(parts);
            ReplayBoard board = null;
            Controller controller = null;
            try
            {
                while (tape.Next != Mark.End && tape.Divergence == null)
                {
                    if (tape.Next == Mark.Boot)
                    {
                        // A restart empties the heap.
                        controller = null;
                        controller = new Controller(board = new ReplayBoard(tape));
                        continue;
                    }

                    controller.RunFrame();
                    string line = "frame" + board.Written + " |";
                    board.Written = "";
                    foreach (float target in controller.Targets) line += " " + BitConverter.ToInt32(BitConverter.GetBytes(target), 0).ToString();
                    print(line);
                }
            }
            catch (Exception exception)
            {
                tape.Divergence ??= exception.ToString();
            }

            print(tape.Divergence == null ? "replayed" : "diverged: " + tape.Divergence);
        }
    }
}
