namespace MarkovianRobots;

/// <summary>A <see cref="FieldResponse"/> in plain words.</summary>
internal static class ResponseWords
{
    private const int LengthDigits = 3;

    /// <summary>How robots come to gather, or why they do not.</summary>
    public static string OnKind(FieldResponse response, bool isAlone) =>
        response.Kind switch
        {
            ResponseKind.None => $"The robot does not respond for {response.Name} from {response.Range}: "
                + WhyNone(response.Signs),
            ResponseKind.Chemotactic => "The response is purely chemotactic: there is a drift, and D "
                + (isAlone ? "is constant." : $"does not depend on {response.Name}.")
                + OnParts(response),
            ResponseKind.Chemokinetic =>
                "The response is purely chemokinetic: there is no drift, and robots linger where D is small."
                    + OnParts(response),
            ResponseKind.Both => "The response is both chemotactic and chemokinetic: "
                + $"there is a drift, and D depends on {response.Name}.{OnParts(response)}",
            ResponseKind.Orthokinetic => "The response comes from the speed alone (orthokinesis): the shares of the "
                + $"states do not depend on {response.Name}, and robots linger where they make less headway. "
                + "Any drift χ is a part of that, and no steering.",
        };

    /// <summary>The end of a sentence on a field that gathers nothing.</summary>
    private static string WhyNone(ResponseSigns signs) =>
        signs.Drifts ? "its drift exactly offsets the change in D (f = ∇D)." : "it has no drift, and D is constant.";

    /// <summary>All on one of several fields.</summary>
    public static string AmongOthers(FieldResponse response, bool isSensed)
    {
        string name = response.Name;
        if (!isSensed)
            return $"The robot does not sense {name}.";

        // A search stops just short of a zero.
        double Shown(double end) => Math.Abs(end) < Behaviour.Negligible * response.Range.Width ? 0 : end;
        string opening =
            response.Range.Width > 0
                ? $"For {name} from {new Interval(Shown(response.Range.Low), Shown(response.Range.High))}, "
                : $"The field {name} is flat, and so moves no robot here. Near its value, ";
        if (response.Tendency == Tendency.None)
        {
            string why = response.Signs.Drifts
                ? "the drift exactly offsets the change in D"
                : "there is no drift, and no change in D";
            return $"{opening}robots do not gather: {why}.{OnScale(response)}";
        }
        return $"{opening}robots gather {Way(response.Tendency)}, by the sign of χ_{name} − ∂D/∂{name}. "
            + $"{OnKind(response, isAlone: false)}{OnScale(response)}";
    }

    private static string OnScale(FieldResponse response) =>
        response.Scale switch
        {
            0 => " The field has no finite slope somewhere.",
            { } scale when double.IsFinite(scale) => $" The field's length scale is {scale.Text(LengthDigits)}.",
            _ => "",
        };

    /// <summary>With a leading space; empty unless both the speeds and the shares of the states play a part.</summary>
    private static string OnParts(FieldResponse response)
    {
        var signs = response.Signs;
        if (signs.BySpeed == Tendency.None)
            return "";
        return $" The changing speed gathers robots {Way(signs.BySpeed)}, "
            + $"and the changing shares of the states {Way(signs.ByShares)}.";
    }

    private static string Way(Tendency tendency) =>
        tendency switch
        {
            Tendency.None => "nowhere",
            Tendency.Upward => "upward",
            Tendency.Downward => "downward",
            Tendency.Both => "upward in some places and downward in others",
        };
}
