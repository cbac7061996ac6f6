using System.Globalization;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace MarkovianRobots;

/// <summary>Streams one sheet of an .xlsx workbook as lines of cells separated by tabs.</summary>
internal sealed class SheetLines : ILineSource
{
    public const char Separator = '\t';

    private readonly IExcelDataReader workbook;
    private readonly string path;

    // ExcelDataReader asks for Windows-1252, which .NET knows only through this provider.
    static SheetLines() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Takes over the stream. Without a name, only one sheet may hold anything.</summary>
    public SheetLines(Stream stream, string path, string? sheet, string howToChoose)
    {
        this.path = path;
        workbook = Guarded(() => ExcelReaderFactory.CreateOpenXmlReader(stream));
        Sheet = Choose(Guarded(FilledSheets), sheet, howToChoose);
        Rewind();
    }

    public string Sheet { get; }

    /// <summary>Whether the stream begins as a zip archive does.</summary>
    public static bool IsWorkbook(Stream stream) => TextFile.Start(stream).AsSpan().StartsWith("PK\u0003\u0004"u8);

    public bool TryRead(out ReadOnlyMemory<char> line)
    {
        line = default;
        if (!Guarded(workbook.Read))
            return false;

        var cells = Enumerable.Range(0, workbook.FieldCount).Select(CellAt);
        line = string.Join(Separator, cells).AsMemory();
        return true;
    }

    public void Rewind()
    {
        workbook.Reset();
        while (workbook.Name != Sheet)
        {
            if (!workbook.NextResult())
                return;
        }
    }

    public void Dispose() => workbook.Dispose();

    /// <summary>Text as one cell of one line, whatever tabs, line ends and quotes it holds.</summary>
    private static string Quoted(string text)
    {
        string escaped = text.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }

    private List<string> FilledSheets()
    {
        List<string> names = [];
        do
        {
            if (workbook.FieldCount > 0)
                names.Add(workbook.Name);
        } while (workbook.NextResult());
        return names;
    }

    private string Choose(List<string> sheets, string? wanted, string howToChoose)
    {
        if (sheets.Count == 0)
            throw Error("The workbook is empty.", "Check that it is the right file.");
        if (wanted is not null)
        {
            string? named = sheets.Find(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
            if (named is null)
                throw Error($"No sheet named {Words.Quoted(wanted)} holds anything.", Words.Suggest(wanted, sheets));
            return named;
        }
        if (sheets.Count == 1)
            return sheets[0];

        throw Error($"The workbook has the sheets {Words.List(sheets.Select(Words.Quoted))}.", howToChoose);
    }

    // A cell with an error, such as #N/A, comes as null.
    private string CellAt(int index) =>
        workbook.GetValue(index) switch
        {
            null => "",
            double number => number.Exact(),
            string text => Quoted(text),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>Runs a step of the workbook's reader, and turns its errors into ours.</summary>
    private T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error)
            when (error is ExcelReaderException or InvalidDataException or XmlException or FormatException)
        {
            throw Error("The file is neither text nor a sound .xlsx workbook.", "Save it again, as .xlsx or as CSV.");
        }
    }

    private StudyException Error(string cause, string remedy) => new(cause, remedy, file: path);
}
