using System.Xml.Linq;

namespace ArmController.Tests;

public class DiscoveryTests
{
    private static readonly (string Folder, string Pattern)[] Sources =
        [("hardware-tests/Logic", "*.cs"), ("hardware-tests/Bench", "*.cs"), ("firmware/Esp32", "Esp32*.cs"),
            ("firmware/Projects", "*.cs")];

    /// <summary>TestFramework opens each item as a path, and finds no test at all if one cannot be opened.</summary>
    [Fact]
    public void The_hardware_tests_name_each_of_their_files_without_a_wildcard()
    {
        IEnumerable<string> listed = XDocument.Load(Repo.PathOf("hardware-tests/ArmController.HardwareTests.nfproj")).Descendants()
            .Where(item => item.Name.LocalName == "Compile")
            .Select(item => Repo.PathOf("hardware-tests/" + item.Attribute("Include").Value.Replace('\\', '/')));
        IEnumerable<string> files = Sources.SelectMany(source => Directory.GetFiles(Repo.PathOf(source.Folder), source.Pattern));
        Assert.Equal(files.Select(Path.GetFullPath).Order(), listed.Select(Path.GetFullPath).Order());
    }
}
