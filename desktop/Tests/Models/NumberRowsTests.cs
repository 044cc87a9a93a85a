using ArmController.Robots;

namespace ArmController.Tests.Modeling;

public class NumberRowsTests
{
    [Theory]
    [InlineData("1.5,-2,3")]
    [InlineData("x,y,z\n\n 1.5 , -2 , 3e0 ,\n,,,")]
    [InlineData("My targets\n# a comment\n\"X (mm)\",\"Y (mm)\",\"Z (mm)\"\n\"1.5\",\"-2\",\"3\"")]
    [InlineData("1.5\t−2\t+3")]
    [InlineData("#######\n#1,2,3\n#Careful, it moves!\n1.5,-2,3")]
    [InlineData("  1.5   -2 3")]
    [InlineData("sep=;\nx;y;z\n1,5;-2;3,0")]
    [InlineData("note,Z,x,y\n\"first, of all\",3,1.5,-2")]
    public void Rows_are_read_as_people_save_them(string text) => Assert.Equal([1.5, -2, 3], Assert.Single(Read(text)));

    [Theory]
    [InlineData("x,y,z\n1,5,2,5,3,5", "in:2: the row has 6 columns but the header has 3; write decimals with a point")]
    [InlineData("1,5 2,5 3,5", "decimal comma")]
    [InlineData("\"1,5\",2,3", "decimal comma")]
    [InlineData("1,500\t2\t3", "decimal comma")]
    [InlineData("1.234;2,5;3", "mixes decimal points and decimal commas")]
    [InlineData("1,2,3\n1,2", "in:2: got 2 values but expected 3 (x, y, z) or 6")]
    [InlineData("1,,3", "value 2 (y) is empty")]
    [InlineData("1O,2O,3O", "in:1: value 1 (x) is \"1O\", which is not a number")]
    [InlineData("nan,nan,nan", "not a number")]
    [InlineData("1,2,3\n#DIV/0!,2,3", "in:2: value 1 (x) is \"#DIV/0!\", which is not a number")]
    [InlineData("x,y,z\n#N/A,#N/A,#N/A\n1,2,3", "in:2: value 1 (x)")]
    [InlineData("#WERT!;2;3", "not a number")]
    [InlineData("####\t2\t3", "not a number")]
    [InlineData("about 1,2,3", "not a number")]
    [InlineData("1e99,2,3", "beyond the limit")]
    [InlineData("1,2,3\nx,y,z", "in:2:")]
    [InlineData("x,y,z,pitch\n1,2,3,4", "the header has no column 'roll'")]
    [InlineData("hello", "no row of numbers")]
    public void A_doubtful_row_is_refused_by_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    private static List<double[]> Read(string text)
    {
        var rows = new NumberRows("in", [["x", "y", "z"], ["x", "y", "z", "roll", "pitch", "yaw"]]);
        List<double[]> result = [.. text.Split('\n').Where(rows.Read).Select(_ => rows.Values.ToArray())];
        rows.Finish();
        return result;
    }
}
