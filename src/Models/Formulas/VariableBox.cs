namespace MarkovianRobots;

/// <summary>A range for each variable of some formulas. Each variable is an axis, and a range may be a point.</summary>
internal readonly struct VariableBox(string[] variables, Interval[] ranges)
{
    public string[] Variables => variables;

    public Interval[] Ranges => ranges;

    public Interval this[int axis] => ranges[axis];

    public static double[] CentreOf(Interval[] ranges) => Array.ConvertAll(ranges, range => range.Middle);

    /// <summary>Whether the axis has some extent, and the formula depends on it.</summary>
    public bool Varies(Formula formula, int axis) => ranges[axis].Width > 0 && formula.DependsOn(variables[axis]);

    /// <summary>The axes along which a formula can vary inside the box, in order.</summary>
    public int[] VaryingAxes(Formula formula)
    {
        List<int> axes = [];
        for (int axis = 0; axis < variables.Length; axis++)
        {
            if (Varies(formula, axis))
                axes.Add(axis);
        }
        return [.. axes];
    }

    /// <summary>The ranges, with that of one axis narrowed to a cell.</summary>
    public Interval[] Slab(int axis, Interval cell)
    {
        Interval[] slab = [.. ranges];
        slab[axis] = cell;
        return slab;
    }
}
