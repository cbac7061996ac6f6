using BitMiracle.LibTiff.Classic;
using static MarkovianRobots.Tests.Images;

namespace MarkovianRobots.Tests;

/// <summary>Fields from pixels: images, stacks and bare matrices.</summary>
public class FieldImageTests
{
    private static readonly FieldFileOptions UnitPixels = new() { Spacing = [1] };

    /// <summary>Four columns and three rows.</summary>
    private static readonly int[] Levels = [.. Enumerable.Range(0, 12).Select(index => 7 + index * index)];

    private static T[] Scaled<T>(Func<int, T> convert) => [.. Levels.Select(convert)];

    /// <summary>
    /// Writes the <see cref="Levels"/>, times a factor that needs the whole depth of that kind of file.
    /// </summary>
    private static string WritePicture(Folder folder, string kind)
    {
        string path = folder["picture"];
        int[] inThreeChannels = [.. Levels.SelectMany(level => new[] { level, level, level })];
        var rows = Levels.Chunk(4);
        return kind switch
        {
            "png 8" => WritePng(path, 4, 3, bits: 8, Levels),
            "png 16" => WritePng(path, 4, 3, bits: 16, Scaled(level => 401 * level)),
            "png grey in colour" => WritePng(path, 4, 3, bits: 8, inThreeChannels, colour: true),
            "tiff 8" => WriteTiff(path, 4, 3, Scaled(level => (byte)level), Compression.PACKBITS),
            "tiff 16 big-endian" => WriteTiff(path, 4, 3, Scaled(level => (ushort)(401 * level)), mode: "wb"),
            "tiff 16 signed" => WriteTiff(path, 4, 3, Scaled(level => (short)(-201 * level))),
            "tiff 32" => WriteTiff(path, 4, 3, Scaled(level => 30_000_001 * (uint)level), Compression.LZW),
            "tiff float" => WriteTiff(path, 4, 3, Scaled(level => level / 8f), Compression.ADOBE_DEFLATE),
            "workbook" => Workbooks.WriteMatrix(path, rows),
            "matrix" => folder.Write("picture", string.Join('\n', rows.Select(row => string.Join('\t', row)))),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
    }

    /// <summary>A square of pixels that rise by 4 in each column, with noise of up to 50.</summary>
    private static int[] Noisy(int side)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, side * side).Select(index => 100 + 4 * (index % side) + random.Next(-50, 51))];
    }

    [TestCase("png 8", 1, "8-bit integer")]
    [TestCase("png 16", 401, "16-bit integer")]
    [TestCase("png grey in colour", 1, "8-bit integer")]
    [TestCase("tiff 8", 1, "8-bit integer")]
    [TestCase("tiff 16 big-endian", 401, "16-bit integer")]
    [TestCase("tiff 16 signed", -201, "16-bit signed integer")]
    [TestCase("tiff 32", 30_000_001, "32-bit integer")]
    [TestCase("tiff float", 0.125, "32-bit float")]
    [TestCase("matrix", 1, null)]
    [TestCase("workbook", 1, null)]
    public void Rows_are_y_and_values_sit_at_pixel_centres(string kind, double factor, string depth)
    {
        using var folder = new Folder();
        var field = FieldFile.Load(WritePicture(folder, kind), new() { Spacing = [0.5, 2] }, out var reading);
        var arena = Arena.Plane(2, 6, field);
        double AtCentreOf(int column, int row) => arena.FieldAt([0.25 + 0.5 * column, 1 + 2 * row]);

        var found = Levels.Select((_, index) => AtCentreOf(column: index % 4, row: index / 4));
        Assert.That(found, Is.EqualTo(Scaled(level => factor * level)));
        Assert.That(arena.FieldAt([2, 0]), Is.EqualTo(factor * Levels[3]));
        Assert.That(reading.Depth, Is.EqualTo(depth));
        Assert.That(reading.ToString(), Does.Contain("4 × 3").And.Contain("first (top) row is at y = 0"));
    }

    [Test]
    public void A_stack_is_a_field_in_space_unless_its_pages_are_times()
    {
        using var folder = new Folder();
        WriteTiff(folder["stack.tif"], 3, 2, Scaled(level => (byte)level));
        const string Keys = "file = 'stack.tif', spacing = [1, 1, 5]";
        Assert.That(ArenaOf(folder, "3, 2, 10", Keys).FieldAt([2.5, 0.5, 7.5]), Is.EqualTo(Levels[8]));
        Refused(() => ArenaOf(folder, "3, 2", Keys), "3D field, and the arena is 2D");

        const string Film = "ImageJ=1\nimages=2\nframes=2\n";
        WriteTiff(folder["stack.tif"], 3, 2, Scaled(level => (byte)level), description: Film);
        Refused(() => ArenaOf(folder, "3, 2, 10", Keys), "frames=2");
    }

    [Test]
    public void A_sheet_is_chosen_by_its_name()
    {
        using var folder = new Folder();
        Workbooks.WriteMatrix(folder["a.xlsx"], Levels.Chunk(4));
        Arena Read(string sheet) => ArenaOf(folder, "4, 3", $"file = 'a.xlsx', spacing = 1, sheet = '{sheet}'");
        Assert.That(Read("S0").FieldReadings.Single().Format, Does.Contain("sheet \"S0\""));
        Refused(() => Read("Light"), "Light");
    }

    [Test]
    public void An_image_that_is_no_field_is_refused()
    {
        using var folder = new Folder();
        void Check(string path, params string[] words) => Refused(() => FieldFile.Load(path, UnitPixels), words);

        int[] colours = [1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5];
        Check(WritePng(folder["a.png"], 2, 2, 8, colours, colour: true), "in colour", "x = 1, y = 1");
        Check(WriteTiff(folder["a.tif"], 2, 2, colours.Select(v => (byte)v).ToArray(), channels: 3), "in colour");
        Check(WriteTiff(folder["b.tif"], 2, 2, [1, 2, float.NaN, 4]), "NaN", "x = 0, y = 1");
        Check(WritePng(folder["b.png"], 60_000, 60_000, 8, [1]), "limit");
        Check(folder.Write("c.tif", "MM\0+\0\b"), "BigTIFF");
        Check(folder.Write("a.jpg", "x,c"), "not a TIFF or a PNG");
        Refused(() => FieldFile.Load(WritePng(folder["c.png"], 4, 3, 8, Levels)), "4 × 3", "spacing = ");
        Refused(() => ArenaOf(folder, "4.2, 3", "file = 'c.png', spacing = 1"), "covers x from 0 to 4,");
    }

    [Test, NonParallelizable]
    public void A_damaged_image_is_refused_without_a_word_on_the_console()
    {
        using var folder = new Folder();
        byte[] png = File.ReadAllBytes(WritePng(folder["a.png"], 4, 3, 8, Levels));
        WriteTiff(folder["a.tif"], 4, 3, Scaled(level => (byte)level), Compression.ADOBE_DEFLATE);
        byte[] tiff = File.ReadAllBytes(folder["a.tif"]);

        // A PNG ends in a chunk of 12 bytes, and before that stands the checksum of its pixels.
        byte[] wrongSum = [.. png];
        wrongSum[^13] ^= byte.MaxValue;

        const byte ZlibMark = 0x78;
        const int TiffHeaderBytes = 8;
        byte[] wrongStream = [.. tiff];
        wrongStream[Array.IndexOf(tiff, ZlibMark, TiffHeaderBytes)] = 0;

        byte[] shortPng = png[..^20];
        byte[] shortTiff = tiff[..(tiff.Length / 2)];
        byte[][] damaged = [shortPng, wrongSum, shortTiff, wrongStream];

        var console = Console.Error;
        using var written = new StringWriter();
        Console.SetError(written);
        try
        {
            foreach (byte[] bytes in damaged)
            {
                File.WriteAllBytes(folder["damaged"], bytes);
                Refused(() => FieldFile.Load(folder["damaged"], UnitPixels), "is damaged");
            }
        }
        finally
        {
            Console.SetError(console);
        }
        Assert.That(written.ToString(), Is.Empty);
    }

    [Test]
    public void A_written_study_keeps_the_options_of_its_field(
        [Values(50, 290)] int side,
        [Values(0, 0.3)] double corner
    )
    {
        using var folder = new Folder();
        WritePng(folder["a.png"], side, side, 16, Noisy(side));
        string keys =
            $"file = 'a.png', spacing = [2, 3], origin = [{corner.Exact()}, 0], scale = 0.5, "
            + "value_scale = 0.001, value_offset = 0.5, smooth = 4";
        string size = $"{(side - corner / 2).Exact()}, {(1.5 * side).Exact()}";
        var study = StudyFile.Load(StudyOf(folder, size, keys, "periodic")).Study;

        string text = StudyFile.Format(study);
        var before = (FieldTable)study.Arena.Field.External;
        var after = (FieldTable)StudyFile.Parse(text).Study.Arena.Field.External;
        Assert.That(after.Axes, Is.EqualTo(before.Axes));
        Assert.That(after.Values.SequenceEqual(before.Values));
        Assert.That(text, Does.Contain("smooth = 4"));
    }

    [Test]
    public void Noise_is_warned_of_until_it_is_smoothed()
    {
        using var folder = new Folder();
        WritePng(folder["a.png"], 64, 64, 16, Noisy(64));
        const string Keys = "file = 'a.png', spacing = 1, value_scale = 0.01";
        Assert.That(RunTool("derive", StudyOf(folder, "64, 64", Keys)).Errors, Does.Contain("such as smooth = 2"));
        Assert.That(ArenaOf(folder, "64, 64", Keys + ", smooth = 2").Fields.Warnings, Is.Empty);

        int[] withHotPixel = Noisy(64);
        withHotPixel[1000] = ushort.MaxValue;
        WritePng(folder["a.png"], 64, 64, 16, withHotPixel);
        Assert.That(ArenaOf(folder, "64, 64", Keys).Fields.Warnings, Has.One.Contains("noisy"));

        int[] waves = [.. Enumerable.Range(0, 64 * 64).Select(i => (int)(999 + 900 * Math.Sin(i % 64 / 2.0)))];
        WritePng(folder["a.png"], 64, 64, 16, waves);
        Assert.That(ArenaOf(folder, "64, 64", Keys).Fields.Warnings, Is.Empty, "waves are no noise");
    }

    [Test, Category("Slow"), Explicit]
    public void A_smoothed_image_of_a_million_noisy_pixels_gives_what_its_formula_gives()
    {
        using var folder = new Folder();
        var options = new FieldFileOptions
        {
            Spacing = [1 / 1024.0],
            ValueScale = 1 / 4096.0,
            Smooth = 0.02,
        };
        var image = FieldFile.Load(WritePng(folder["a.png"], 1024, 1024, 16, Noisy(1024)), options);
        var robot = new Robot(Catalogue.Motif1(1 + 9 * c, 5, Turn.Uniform), 0.05);
        Density Solve(Formula field) => MasterEquation.Stationary(new(robot, Arena.Plane(1, 1, field)), bins: [8]);

        // Column i has the level 100 + 4i, and its centre at x = (i + ½)/1024.
        var withoutNoise = x + 98 / 4096.0;
        var density = Solve(image);
        Assert.That(density.Run.Converged);
        Assert.That(density.DistanceTo(Solve(withoutNoise)), Is.LessThan(1e-3));
    }
}
