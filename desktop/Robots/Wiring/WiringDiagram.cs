namespace ArmController.Robots;

/// <summary>
/// Lays a circuit out in columns: computer, controller, boards, and what is plugged into them. Every terminal has a row of its own, so
/// each wire is one straight line, to a pin or to an upright rail.
/// </summary>
internal sealed class WiringDiagram
{
    private const int Row = 18, Gap = 14, Margin = 20, BoardColumns = 33;
    private const int ControllerLeft = 246, ControllerRight = 430, BoardLeft = 640, BoardRight = 900, LeafLeft = 1020;
    private const int PlusY = 150, MinusY = 220, Top = 270;
    private const string ControllerFill = "#e3f0ff", BoardFill = "#e9f7ec", ServoFill = "#fff4e0", PlainFill = "#f3f4f6";

    private readonly SvgCanvas canvas = new();
    private readonly WiringSheet sheet;
    private readonly Circuit circuit;
    private readonly int leafWidth;

    /// <summary>The heights at which wires meet each rail: beside the controller, and beyond the boards.</summary>
    private readonly Dictionary<Net, List<int>> near = [], far = [];
    private int y = Top + 3 * Row, controllerBottom = Top + 200;

    private WiringDiagram(WiringSheet sheet)
    {
        (this.sheet, circuit) = (sheet, sheet.Circuit);
        leafWidth = 90 + circuit.Parts.SelectMany(part => part.IsServo ? [part] : part.Children).SelectMany(part => part.Caption).Max(line => SvgCanvas.WidthOf(line));
    }

    public static string Draw(WiringSheet sheet) => new WiringDiagram(sheet).Draw();

    private static int NearRail(Net net) => net switch { Net.Ground => 460, Net.Logic => 485, Net.Sda => 585, _ => 610 };

    private static int FarRail(Net net) => net switch { Net.ServoBus => 930, Net.Ground or Net.ServoGround => 960, _ => 990 };

    private string Draw()
    {
        canvas.Text(Margin, 28, circuit.Title, bold: true, size: 20);
        DrawSupply();
        DrawHost();
        ControllerPin("GND", Net.Ground);
        if (circuit.AllParts.SelectMany(part => part.Terminals).Any(t => t.Net == Net.Logic || t.PullUp is not null)) ControllerPin("3V3", Net.Logic);
        y += Gap;

        bool busDrawn = false;
        foreach (Part part in circuit.Parts)
        {
            if (!busDrawn && part.Terminals.Any(terminal => terminal.Net == Net.Sda)) busDrawn = DrawI2cPins();
            if (part.IsServo) DrawLeaf(part);
            else DrawBoard(part);
        }

        DrawRails(near, NearRail);
        DrawRails(far, FarRail);
        y = Math.Max(y, controllerBottom);
        canvas.Box(ControllerLeft, Top, ControllerRight - ControllerLeft, controllerBottom - Top, ControllerFill);
        canvas.Text((ControllerLeft + ControllerRight) / 2, Top + Row, circuit.Controller, "middle", bold: true, size: 16);
        DrawLegend();
        DrawLists();
        return canvas.Finish(circuit.Title, LeafLeft + leafWidth + Margin, y + Margin);
    }

    private void DrawLegend()
    {
        int x = Margin;
        foreach (WireStyle style in new[] { Net.ServoPower, Net.ServoGround, Net.Pin }.Concat(near.Keys.Order()).Select(WireStyle.Of))
        {
            canvas.Wire(style, x, 60, x + 24, 60);
            canvas.Text(x + 32, 60, style.Meaning);
            x += 56 + SvgCanvas.WidthOf(style.Meaning);
        }

        canvas.Text(Margin, 82, "Wires join only at a dot. Find each pin by the name printed on your board, not by its place in this drawing.");
    }

    /// <summary>Supply, fuse, switch and capacitor, along the top.</summary>
    private void DrawSupply()
    {
        const int Right = 220, Fuse = 290, Switch = 560, Capacitor = 760, Middle = (PlusY + MinusY) / 2;
        WireStyle plus = WireStyle.Of(Net.ServoPower), minus = WireStyle.Of(Net.ServoGround);
        canvas.Box(Margin, PlusY - 20, Right - Margin, MinusY - PlusY + 40, "#ffebe9");
        Caption(Margin + 12, Middle - Row, ["Servo supply", circuit.Power.Supply, "never the USB port"]);
        canvas.Text(Right - 8, PlusY, "+", "end", bold: true, size: 16);
        canvas.Text(Right - 8, MinusY, "−", "end", bold: true, size: 16);

        canvas.Wire(plus, Right, PlusY, Fuse, PlusY);
        canvas.Symbol(Fuse, PlusY, "v-8h50v16h-50zh50");
        canvas.Text(Fuse + 25, PlusY - 24, circuit.Power.Fuse, "middle");
        canvas.Wire(plus, Fuse + 50, PlusY, Switch, PlusY);
        canvas.Symbol(Switch, PlusY, "l46 -12m-22 6v-14m-10 0h20m16 20v-14");
        canvas.Text(Switch + 25, PlusY - 36, circuit.Power.Switch, "middle");
        Tap(far, Net.ServoPower, Switch + 50, FarRail(Net.ServoPower), PlusY);
        Tap(far, Net.ServoGround, Right, FarRail(Net.ServoGround), MinusY);

        canvas.Wire(plus, Capacitor, PlusY, Capacitor, Middle - 6);
        canvas.Wire(minus, Capacitor, Middle + 6, Capacitor, MinusY);
        canvas.Symbol(Capacitor - 16, Middle - 5, "h32m-32 10h32");
        canvas.Dot(plus, Capacitor, PlusY);
        canvas.Dot(minus, Capacitor, MinusY);
        canvas.Text(Capacitor - 20, Middle - 16, "+", "end", bold: true);
        canvas.Text(Capacitor + 26, Middle - 9, circuit.Power.Capacitor);
        canvas.Text(Capacitor + 26, Middle + 9, "striped leg to −");

        near[Net.Ground] = [MinusY];
        canvas.Dot(minus, NearRail(Net.Ground), MinusY);
        canvas.Text(NearRail(Net.Ground) + 12, MinusY + 26, "common ground: do not leave this wire out", bold: true);
    }

    /// <summary>The computer and the serial adapter, or a Linux board's own supply.</summary>
    private void DrawHost()
    {
        const int Right = 190, CableY = Top + 3 * Row, AdapterTop = Top + 100;
        bool computer = circuit.HasTwoSockets || circuit.Adapter.Length > 0;
        canvas.Box(Margin, Top + Row, Right - Margin, (circuit.HasTwoSockets ? 5 : 3) * Row, PlainFill);
        Caption(Margin + 12, Top + 2 * Row, computer ? ["Computer", "two USB ports"] : ["Its own supply", "5 V"]);
        canvas.Wire(WireStyle.Usb, Right, CableY, ControllerLeft, CableY);
        canvas.Text(ControllerLeft + 6, CableY, "USB");
        canvas.Text((Right + ControllerLeft) / 2, CableY - 14, "power", "middle");
        if (circuit.HasTwoSockets)
        {
            canvas.Wire(WireStyle.Usb, Right, CableY + 2 * Row, ControllerLeft, CableY + 2 * Row);
            canvas.Text(ControllerLeft + 6, CableY + 2 * Row, "UART socket");
            canvas.Text((Right + ControllerLeft) / 2, CableY + 2 * Row - 14, "G-code", "middle");
        }

        if (circuit.Adapter.Length == 0) return;

        canvas.Wire(WireStyle.Usb, 60, Top + 4 * Row, 60, AdapterTop);
        canvas.Text(72, (Top + 4 * Row + AdapterTop) / 2, "commands");
        canvas.Box(Margin, AdapterTop, Right - Margin, 4 * Row, BoardFill);
        Caption(Margin + 12, AdapterTop + Row, ["USB serial", "adapter,", "set to 3.3 V"]);
        foreach ((int i, Terminal terminal) in circuit.Adapter.Index())
        {
            int at = AdapterTop + (i + 1) * Row;
            canvas.Wire(WireStyle.Of(terminal.Looks), Right, at, ControllerLeft, at);
            canvas.Text(Right - 6, at, terminal.Name, "end");
            canvas.Text(ControllerLeft + 6, at, terminal.Far);
        }
    }

    private void LabelPin(string name, int at)
    {
        canvas.Text(ControllerRight - 6, at, name, "end");
        controllerBottom = Math.Max(controllerBottom, at + Row);
    }

    private void ControllerPin(string name, Net net)
    {
        LabelPin(name, y);
        Tap(near, net, ControllerRight, NearRail(net), y);
        y += Row;
    }

    private bool DrawI2cPins()
    {
        foreach (Terminal line in circuit.I2c)
        {
            y += Row;
            ControllerPin(line.Far, line.Net);
            if (line.PullUp is null) continue;
            y += Row;
            near[line.Net].Add(y);
            DrawPullUp(line, y, NearRail(line.Net));
            y += 6;
        }

        y += Row;
        return true;
    }

    private void DrawPullUp(Terminal terminal, int at, int to)
    {
        int left = NearRail(Net.Logic) + 30;
        Tap(near, Net.Logic, left, NearRail(Net.Logic), at);
        canvas.Symbol(left, at, "v-6h40v12h-40z");
        canvas.Text(left + 20, at - 16, terminal.PullUp!, "middle");
        canvas.Wire(WireStyle.Of(terminal.Looks), left + 40, at, to, at);
    }

    private void DrawBoard(Part part)
    {
        // Sensors behind a multiplexer get rails of their own, fed from the controller's.
        if (part.Children.Any(child => child.Terminals.Any(terminal => terminal.Net == Net.Logic)))
        {
            foreach (Net net in new[] { Net.Logic, Net.Ground })
            {
                near[net].Add(y += Row);
                Tap(far, net, NearRail(net), FarRail(net), y);
            }

            y += Row;
        }

        string[] caption = [.. part.Caption.SelectMany(line => line.Chunk(BoardColumns).Select(piece => new string(piece)))];
        int top = y, left = y + caption.Length * Row + 4;
        Caption((BoardLeft + BoardRight) / 2, top + Row, caption, "middle");
        foreach (Terminal terminal in part.Terminals)
        {
            left += terminal.PullUp is null ? Row : 3 * Row;
            canvas.Text(BoardLeft + 6, left, terminal.Name);
            if (terminal.Net == Net.Pin) PinWire(terminal, BoardLeft, left);
            else Tap(near, terminal.Net, BoardLeft, NearRail(terminal.Net), left);
        }

        if (part.PowerSide.Length > 0) y += caption.Length * Row + 4;
        foreach (Terminal terminal in part.PowerSide)
        {
            canvas.Text(BoardRight - 6, y += Row, terminal.Name, "end");
            Tap(far, terminal.Net, BoardRight, FarRail(terminal.Net), y);
        }

        y += part.PowerSide.Length > 0 ? Row : (caption.Length + 1) * Row;
        int bottom = left + Gap;
        foreach (Part child in part.Children)
        {
            DrawLeaf(child);
            if (child.Terminals.Any(terminal => terminal.Net == Net.Parent)) bottom = Math.Max(bottom, y - Gap / 2);
        }

        canvas.Box(BoardLeft, top, BoardRight - BoardLeft, bottom - top, BoardFill);
        y = Math.Max(y, bottom) + Gap;
    }

    private void DrawLeaf(Part part)
    {
        int top = y, at = y - 4, height = Math.Max(part.Terminals.Length, part.Caption.Length) * Row + 10;
        canvas.Box(LeafLeft, top, leafWidth, height, part.IsServo ? ServoFill : BoardFill);
        Caption(LeafLeft + 76, top + (height - (part.Caption.Length - 1) * Row) / 2, part.Caption);
        foreach (Terminal terminal in part.Terminals)
        {
            canvas.Text(LeafLeft + 6, at += Row, terminal.Name);
            if (terminal.Net == Net.Pin)
            {
                PinWire(terminal, LeafLeft, at);
            }
            else if (terminal.Net == Net.Parent)
            {
                canvas.Text(BoardRight - 6, at, terminal.Far, "end");
                canvas.Wire(WireStyle.Of(terminal.Looks), BoardRight, at, LeafLeft, at);
            }
            else
            {
                Tap(far, terminal.Net, LeafLeft, FarRail(terminal.Net), at);
            }
        }

        y += height + Gap / 2;
    }

    private void PinWire(Terminal terminal, int x, int at)
    {
        WireStyle style = WireStyle.Of(terminal.Looks);
        LabelPin(terminal.Far, at);
        canvas.Wire(style, ControllerRight, at, x, at);
        if (terminal.PullUp is null) return;
        int joint = NearRail(Net.Sda) - 15;
        DrawPullUp(terminal, at - Row, joint);
        canvas.Wire(style, joint, at - Row, joint, at);
        canvas.Dot(style, joint, at);
    }

    private void Tap(Dictionary<Net, List<int>> rails, Net net, int from, int rail, int at)
    {
        canvas.Wire(WireStyle.Of(net), from, at, rail, at);
        if (!rails.TryAdd(net, [at])) rails[net].Add(at);
    }

    private void DrawRails(Dictionary<Net, List<int>> rails, Func<Net, int> place)
    {
        foreach ((Net net, List<int> taps) in rails)
        {
            canvas.Wire(WireStyle.Of(net), place(net), taps.Min(), place(net), taps.Max());
            foreach (int at in taps.Order().Skip(1).SkipLast(1)) canvas.Dot(WireStyle.Of(net), place(net), at);
        }
    }

    private void Caption(int x, int at, string[] lines, string anchor = "start")
    {
        foreach ((int i, string line) in lines.Index()) canvas.Text(x, at + i * Row, line, anchor, bold: i == 0);
    }

    private void DrawLists()
    {
        y += 2 * Row;
        Caption(Margin, y, ["Before you switch on", .. sheet.Notes]);
        y += (sheet.Notes.Count() + 2) * Row;
        string[] pins = ["Pins", .. sheet.Pins.Select(pin => $"{pin.Name}: {pin.Use}")], parts = ["Parts", .. sheet.Shopping.Select(line => $"{line.Count} × {line.Item}")];
        Caption(Margin, y, pins);
        Caption(Math.Max(NearRail(Net.Ground), 3 * Margin + pins.Max(line => SvgCanvas.WidthOf(line))), y, parts);
        y += (Math.Max(pins.Length, parts.Length) - 1) * Row;
    }
}
