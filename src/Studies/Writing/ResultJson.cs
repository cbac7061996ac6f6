using System.Text.Json;
using System.Text.Json.Nodes;

namespace MarkovianRobots;

/// <summary>Results as JSON, in the format that docs/tool.md describes and <see cref="SavedResult"/> reads. A number that is not finite is null.</summary>
internal static class ResultJson
{
    public const int FormatVersion = 1;

    public static string Version { get; } = typeof(ResultJson).Assembly.GetName().Version!.ToString(3);

    public static string MethodName(Method method) => method switch { Method.Master => "master", Method.FokkerPlanck => "fokker-planck", _ => "ibm" };

    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? JsonValue.Create(number) : null;

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> write) => new([.. items.Select(write)]);

    public static JsonArray Numbers(IEnumerable<double> values) => List(values, value => Number(value));

    public static JsonArray Texts(IEnumerable<string> texts) => List(texts, text => text);

    public static JsonObject Keyed(IEnumerable<(string Key, JsonNode? Value)> pairs) => new(pairs.Select(pair => KeyValuePair.Create(pair.Key, pair.Value)));

    /// <summary>A table as one list for each column.</summary>
    public static JsonObject Columns(Table table)
    {
        var rows = table.Rows.Select(row => row.ToArray()).ToList();
        return Keyed(table.Columns.Select((name, column) => (name, (JsonNode?)List(rows, row => row[column] is string text ? text : Number((double?)row[column])))));
    }

    /// <summary>The result's own keys, between what every result records.</summary>
    public static string Document(string kind, Study? study, JsonObject body)
    {
        body.Insert(0, "format_version", FormatVersion);
        body.Insert(1, "kind", kind);
        body["library_version"] = Version;
        body["linear_algebra_provider"] = LinearAlgebraProvider.Name;
        body["title"] = study?.Title;
        if (!body.ContainsKey("study")) body["study"] = StudyWriter.TryWrite(study);
        if (body["study"] is null && study is not null) body["study_description"] = study.ToString();
        return body.ToJsonString(new JsonSerializerOptions { WriteIndented = true, IndentSize = 1, NewLine = "\n" }) + "\n";
    }

    public static JsonObject Of(RunRecord run) => new()
    {
        ["method"] = MethodName(run.Method),
        ["converged"] = run.Converged,
        ["tolerance"] = Number(run.Tolerance),
        ["error_estimate"] = Number(run.ErrorEstimate),
        ["cells"] = List(run.Cells, cells => cells),
        ["angular_order"] = run.AngularOrder,
        ["seed"] = run.Seed,
        ["robots"] = run.Robots,
        ["burn_in"] = Number(run.BurnIn),
        ["duration"] = Number(run.Duration),
        ["steps"] = run.Steps,
        ["seconds"] = run.Elapsed.TotalSeconds,
        ["warnings"] = Texts(run.Warnings),
    };

    /// <summary>One stationary density, whose lists are flat, or densities at times, with a list for each.</summary>
    public static JsonObject Of(IReadOnlyList<Density> frames)
    {
        var (first, json) = (frames[0], Of(frames[0].Run));
        JsonArray Each(Func<Density, double[]> values) => first.Time is null ? Numbers(values(first)) : List(frames, frame => Numbers(values(frame)));
        json["size"] = Numbers(first.Size);
        json["bins"] = List(first.Bins, bins => bins);
        if (first.Time is not null) json["times"] = Numbers(frames.Select(frame => frame.Time!.Value));
        json["density"] = Each(frame => frame.Means);
        if (first.Errors is not null) json["standard_error"] = Each(frame => frame.Errors!);
        json["contrast"] = Number(frames[^1].Contrast);
        json["deviation"] = Number(frames[^1].Deviation);
        if (first.Components is not { Motif.States: var states }) return json;
        JsonObject ByAxis(Func<int, JsonNode> write) => Keyed(first.Bins.Select((_, axis) => (Arena.AxisNames[axis], (JsonNode?)write(axis))));
        JsonObject ByState(Func<int, JsonNode> write) => Keyed(states.Select((name, state) => (name, (JsonNode?)write(state))));
        json["states"] = ByState(state => Each(frame => frame.Components!.States[state]));
        json["polarisation"] = ByAxis(axis => ByState(state => Each(frame => frame.Components!.Polarisations[axis][state])));
        json["current"] = ByAxis(axis => Each(frame => frame.Components!.Currents[axis]));
        return json;
    }

    public static JsonObject Of(Exits exits)
    {
        var json = Of(exits.Run);
        JsonObject BySide(Func<Side, JsonNode?> write) => Keyed(exits.Probabilities.Keys.Select(side => (Arena.NameOf(side), write(side))));
        json["exit_probability"] = BySide(side => Number(exits.Probabilities[side].Value));
        json["mean_exit_time"] = Number(exits.MeanTime.Value);
        if (exits.Survival.Count > 0)
        {
            json["times"] = Numbers(exits.Survival.Select(point => point.Time));
            json["survival"] = Numbers(exits.Survival.Select(point => point.Survivors.Value));
            json["exited"] = BySide(side => Numbers(exits.Survival.Select(point => point.Exited[side])));
        }
        if (exits.Run.Method != Method.Simulation) return json;
        json["standard_error"] = new JsonObject { ["exit_probability"] = BySide(side => Number(exits.Probabilities[side].StandardError)), ["mean_exit_time"] = Number(exits.MeanTime.StandardError) };
        if (exits.Survival.Count > 0) json["standard_error"]!["survival"] = Numbers(exits.Survival.Select(point => point.Survivors.StandardError));
        return json;
    }

    public static JsonObject? Of(Answer? answer) => answer is null ? null : answer.Exits is { } exits ? Of(exits) : Of(answer.Densities);

    public static JsonObject Of(Validation validation) => new()
    {
        ["agrees"] = validation.Agrees,
        ["p_value"] = Number(validation.PValue),
        ["false_alarm_rate"] = validation.FalseAlarmRate,
        ["sensitivity"] = Number(validation.Sensitivity),
        ["reduction_holds"] = validation.ReductionHolds,
        ["reduction_error"] = Number(validation.ReductionError),
        ["response"] = Number(validation.Response),
        ["converged"] = validation.Converged,
        ["seed"] = validation.Simulation.Run.Seed,
        ["tolerance"] = Number((validation.Master ?? validation.FokkerPlanck)?.Run.Tolerance),
        ["verdict"] = Texts(validation.Verdict),
        ["warnings"] = Texts(validation.Warnings),
        ["master"] = Of(validation.Master),
        ["fokker_planck"] = Of(validation.FokkerPlanck),
        ["ibm"] = Of(validation.Simulation),
    };
}
