using ArmController.Robots;
using Svg;

namespace ArmController.Setup;

/// <summary>What a pen can draw of an SVG file: the outline of every shape that shows, in millimetres, with y upward.</summary>
internal sealed class SvgPicture
{
    /// <summary>The attribute in which <see cref="SvgSource"/> leaves the id that a <c>use</c> names.</summary>
    public const string Target = "data-armctl-target";

    /// <summary>Elements and curves, with every <c>use</c> counted in full.</summary>
    public const int MaxPieces = 2_000_000;

    private const int MostNotes = 20, LongestQuote = 40;

    /// <summary>Millimetres: in a CSS pixel, and from the origin to the furthest point that is taken for a number meant as such.</summary>
    private const double Pixel = 25.4 / 96, Furthest = 1e9;

    private readonly string name;
    private readonly Dictionary<string, SvgElement> byId = [];
    private readonly HashSet<SvgElement> open = [];
    private readonly OrderedDictionary<string, int> notes = [];
    private int pieces;

    public SvgPicture(Stream stream, string name)
    {
        this.name = name;
        SvgDocument document = SvgSource.Open(stream, name);
        Index(document);
        (Spot size, bool stated) = PageSize(document);
        Affine toPaper = Affine.Scale(Pixel, -Pixel);
        if (stated) Page = new Bounds(toPaper * new Spot(0, size.Y), toPaper * new Spot(size.X, 0));
        Spot port = document.ViewBox is { Width: > 0, Height: > 0 } box ? new Spot(box.Width, box.Height) : size;
        Visit(document, new Scope(toPaper * Affine.Of(document) * Affine.Of(document.ViewBox, document.AspectRatio, size), port), null);
    }

    /// <summary>Chains of cubic curves, as <see cref="Outlines"/> has them.</summary>
    public List<Spot[]> Chains { get; } = [];

    /// <summary>Null if the file gives its page no size.</summary>
    public Bounds? Page { get; }

    /// <summary>What is in the file and will not be drawn as it shows.</summary>
    public IEnumerable<string> Notes =>
        notes.Take(MostNotes).Select(note => note.Value == 1 ? note.Key : $"{note.Key} ({note.Value} times)")
        .Concat(notes.Count > MostNotes ? [$"and {notes.Count - MostNotes} more things are not drawn"] : []);

    /// <summary>A missing side follows from the other one and the view box.</summary>
    private static (Spot Size, bool Stated) PageSize(SvgDocument document)
    {
        double width = Outlines.Length(document.Width, 0), height = Outlines.Length(document.Height, 0);
        if (document.ViewBox is { Width: > 0, Height: > 0 } box)
        {
            double scale = width > 0 ? width / box.Width : height > 0 ? height / box.Height : 1;
            (width, height) = (width > 0 ? width : box.Width * scale, height > 0 ? height : box.Height * scale);
        }

        return width > 0 && height > 0 ? (new Spot(width, height), true) : (new Spot(300, 150), false);
    }

    private static string Quote(string text)
    {
        string plain = string.Join(' ',
            string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)).Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return $"\"{(plain.Length > LongestQuote ? plain[..LongestQuote] + "..." : plain)}\"";
    }

    private static string Named(SvgElement element) => string.IsNullOrEmpty(element.ID) ? "" : $" {Quote(element.ID)}";

    private static string WordsOf(SvgElement element) =>
        string.Concat(element.Nodes.Select(node => node is SvgElement inner ? $" {WordsOf(inner)} " : node.Content));

    private static bool States(SvgElement element, string property) => element.ContainsAttribute(property);

    private static bool Paints(SvgPaintServer? paint) =>
        paint is not null && paint != SvgPaintServer.None && paint != SvgPaintServer.NotSet;

    private void Index(SvgElement element)
    {
        if (!string.IsNullOrEmpty(element.ID)) byId.TryAdd(element.ID, element);
        foreach (SvgElement child in element.Children) Index(child);
    }

    private void Note(string words) => notes[words] = notes.GetValueOrDefault(words) + 1;

    private void Count(int more)
    {
        if ((pieces += more) > MaxPieces)
        {
            throw new InputException($"{name}: it has more elements and curves than the limit of {MaxPieces}");
        }
    }

    /// <summary>
    /// Styles are inherited along the way by which an element is reached, and that is through a <c>use</c> if it has one.
    /// </summary>
    private void Visit(SvgElement element, Scope outer, SvgUse? user)
    {
        Count(1);
        if (element.Display?.Trim() == "none" || (States(element, "opacity") && element.Opacity == 0)) return;
        if (open.Count >= SvgSource.MaxDepth)
        {
            throw new InputException($"{name}: 'use' nests elements deeper than the limit of {SvgSource.MaxDepth}");
        }

        if (!open.Add(element)) throw new InputException($"{name}: the element{Named(element)} uses itself");
        Scope scope = outer with
        {
            ToPaper = element is SvgDocument ? outer.ToPaper : outer.ToPaper * Affine.Of(element),
            Filled = States(element, "fill") ? element.Fill != SvgPaintServer.None : outer.Filled,
            Stroked = States(element, "stroke") ? Paints(element.Stroke) : outer.Stroked,
            Visible = States(element, "visibility") ? element.Visibility.Trim() is not ("hidden" or "collapse") : outer.Visible,
        };
        NoteEffects(element);
        switch (element)
        {
            case SvgDocument or SvgGroup or SvgAnchor:
                VisitChildren(element, scope);
                break;
            case SvgFragment inner:
                VisitChildren(inner, Port(scope, user, (inner.X, inner.Y, inner.Width, inner.Height), inner.ViewBox, inner.AspectRatio));
                break;
            case SvgSymbol symbol when user is not null:
                VisitChildren(symbol,
                    Port(scope, user, (symbol.X, symbol.Y, symbol.Width, symbol.Height), symbol.ViewBox, symbol.AspectRatio));
                break;
            case SvgSwitch:
                // Illustrator puts its own data first, for readers that have its extension.
                if (element.Children.FirstOrDefault(child =>
                    child is not SvgForeignObject && !States(child, "requiredExtensions")) is { } chosen)
                {
                    Visit(chosen, scope, null);
                }

                break;
            case SvgUse use:
                Follow(use, scope);
                break;
            case SvgTextBase when scope.Visible && WordsOf(element).Trim() is { Length: > 0 } words:
                Note($"the text {Quote(words)} is not drawn; turn it into paths in your editor");
                break;
            case SvgImage or SvgForeignObject when scope.Visible:
                Note($"the {(element is SvgImage ? "image" : "foreign object")}{Named(element)} is not drawn; trace it in your editor");
                break;
            case SvgPathBasedElement when scope.Visible && (scope.Filled || scope.Stroked):
                Add(element, scope);
                break;
        }

        open.Remove(element);
    }

    private void VisitChildren(SvgElement element, Scope scope)
    {
        foreach (SvgElement child in element.Children) Visit(child, scope, null);
    }

    private void NoteEffects(SvgElement element)
    {
        bool Has(params string[] properties) => properties.Any(property =>
            element.TryGetAttribute(property, out string? value) && value?.Trim() is { Length: > 0 } and not "none");
        if (Has("clip-path", "mask")) Note("a clip path or mask is ignored, so what it hides is drawn");
        if (Has("marker", "marker-start", "marker-mid", "marker-end")) Note("markers, such as arrowheads, are not drawn");
        if (States(element, "stroke-dasharray") && element.StrokeDashArray is { Count: > 0 }) Note("a dashed line is drawn solid");
        if (Has("transform-origin")) Note("a transform-origin is ignored");
    }

    private void Follow(SvgUse use, Scope scope)
    {
        if (!use.CustomAttributes.TryGetValue(Target, out string? id))
        {
            Note($"the 'use'{Named(use)} points outside the file, and is not drawn");
        }
        else if (byId.TryGetValue(id, out SvgElement? used))
        {
            Spot at = new Outlines(scope.Port).Point(use.X, use.Y);
            Visit(used, scope with { ToPaper = scope.ToPaper * Affine.Shift(at.X, at.Y) }, use);
        }
        else
        {
            Note($"a 'use' names {Quote(id)}, which is no shape or group of this file");
        }
    }

    private static Scope Port(Scope scope, SvgUse? user, (SvgUnit X, SvgUnit Y, SvgUnit W, SvgUnit H) own, SvgViewBox box,
        SvgAspectRatio aspect)
    {
        var lengths = new Outlines(scope.Port);
        Spot at = lengths.Point(own.X, own.Y);
        Spot[] sizes = [user is null ? default : lengths.Point(user.Width, user.Height), lengths.Point(own.W, own.H), scope.Port];
        var size = new Spot(sizes.Select(s => s.X).FirstOrDefault(x => x > 0), sizes.Select(s => s.Y).FirstOrDefault(y => y > 0));
        return scope with
        {
            ToPaper = scope.ToPaper * Affine.Shift(at.X, at.Y) * Affine.Of(box, aspect, size),
            Port = box.Width > 0 ? new Spot(box.Width, box.Height) : size,
        };
    }

    private void Add(SvgElement shape, Scope scope)
    {
        foreach (List<Spot> outline in new Outlines(scope.Port).Of(shape))
        {
            Count(outline.Count / 3);
            Spot[] chain = [.. outline.Select(spot => scope.ToPaper * spot)];
            if (!chain.All(spot => spot.Length < Furthest))
            {
                throw new InputException($"{name}: a shape{Named(shape)} has a number that is too large");
            }

            if (shape is SvgRectangle && !scope.Stroked && CoversPage(chain)) Note("the page's background is not drawn");
            else Chains.Add(chain);
        }
    }

    private bool CoversPage(Spot[] chain) => Page is { } page && page.Size * 1e-3 is var slack
        && chain.Min(spot => spot.X) < page.Min.X + slack.X && chain.Max(spot => spot.X) > page.Max.X - slack.X
        && chain.Min(spot => spot.Y) < page.Min.Y + slack.Y && chain.Max(spot => spot.Y) > page.Max.Y - slack.Y;

    /// <summary>What an element takes over from those around it.</summary>
    private sealed record Scope(Affine ToPaper, Spot Port, bool Filled = true, bool Stroked = false, bool Visible = true);
}
