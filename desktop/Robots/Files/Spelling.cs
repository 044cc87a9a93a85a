namespace ArmController.Robots;

/// <summary>Finds the name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    public static string? Nearest(string word, IEnumerable<string> names) => names.MinBy(name => Distance(word, name));

    /// <summary>Edits between two words, ignoring case; swapping two neighbours counts as one.</summary>
    public static int Distance(string first, string second)
    {
        const int Longest = 64;
        string a = first[..Math.Min(first.Length, Longest)].ToUpperInvariant(), b = second[..Math.Min(second.Length, Longest)].ToUpperInvariant();
        int[,] d = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                d[i, j] = i == 0 || j == 0 ? i + j : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
            }
        }

        return d[a.Length, b.Length];
    }
}
