namespace MarkovianRobots;

/// <summary>A line of a file in COMSOL's grid format. Lines differ in length, so each is split on its own.</summary>
internal sealed record ComsolRow(int Line, string Text)
{
    private bool HasSemicolons => Text.Contains(';', StringComparison.Ordinal);

    /// <summary>The cells, without empty ones at the end.</summary>
    public string[] SplitCells()
    {
        // Beside spaces or semicolons, a comma may mark decimals.
        string[] cells = Cells.Of(Text, HasSemicolons ? ';' : ',');
        if (cells.Any(cell => cell.Any(char.IsWhiteSpace)))
            cells = Cells.Of(Text, Separators.Spaces);
        return cells[..Cells.Width(cells)];
    }

    /// <summary>The numbers in the cells. Anything else is refused.</summary>
    public double[] Numbers(FieldRequest request)
    {
        var decimalMark = new DecimalMark(request.Path, commaIsDecimal: HasSemicolons);
        string[] cells = SplitCells();
        var numbers = new double[cells.Length];
        foreach (var (index, cell) in cells.Index())
        {
            if (!CellText.TryNumber(cell, out numbers[index]))
            {
                string cause = $"{Words.Quoted(cell)} is not a finite number.";
                throw request.Error(cause, "Export a grid that lies inside the model's geometry.", Line);
            }
            decimalMark.Note(cell, Line);
        }
        decimalMark.RequireOneReading();
        return numbers;
    }
}
