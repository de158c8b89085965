namespace FePlugin.Studies.Tests;

/// <summary>
/// A small model as Abaqus/CAE lays one out, in Pa and kg: two elements of soil and one of wall, with node labels that
/// have gaps.
/// </summary>
internal static class CaeModel
{
    public const string Nodes =
        "1, 0., 0.\n2, 10., 0.\n3, 20., 0.\n4, 30., 0.\n11, 0., 10.\n12, 10., 10.\n13, 20., 5.\n14, 30., 5.\n";

    public const string Gravity =
        """
            *Heading
            ** 边坡模型
            *Part, name=Slope
            *Node

            """
        + Nodes
        + """
            *Element, type=CPE4R
            1, 1, 2, 12, 11
            2, 2, 3, 13, 12
            3, 3, 4, 14, 13
            *Nset, nset=All
            1, 2, 3, 4, 11, 12, 13, 14
            *Elset, elset=Clay, generate
            1, 2, 1
            *Elset, elset=Wall
            3,
            ** Section: clay
            *Solid Section, elset=Clay, material=Clay
            ,
            *Solid Section, elset=Wall, material=Concrete
            ,
            *End Part
            *Assembly, name=Assembly
            *Instance, name=Slope-1, part=Slope
            *End Instance
            *Nset, nset=Base, instance=Slope-1, generate
            1, 4, 1
            *End Assembly
            *Material, name=Clay
            *Density
            2000.,
            *Elastic
            5e+07, 0.35
            *Mohr Coulomb, dependencies=1
            36.052, 5., , 0.5
            20., 5., , 1.
            10.314, 5., , 2.
            *Mohr Coulomb Hardening, dependencies=1
            20000., 0., , 0.5
            10000., 0., , 1.
            5000., 0., , 2.
            *Material, name=Concrete
            *Density
            2400.,
            *Elastic
            3e+10, 0.2
            *Boundary
            Base, ENCASTRE
            *Initial Conditions, type=FIELD, variable=1
            Slope-1.All, 0.5
            *Step, name=Load, unsymm=YES
            *Static
            1., 1., 1e-05, 1.
            *Dload
            , GRAV, 10., 0., -1.
            *End Step

            """;

    public const string Reduce = """
        *Step, name=Reduce, inc=1000, unsymm=YES
        *Static
        0.1, 4., 1e-05, 0.1
        *Field, variable=1
        Slope-1.All, 2.
        *End Step

        """;
}
