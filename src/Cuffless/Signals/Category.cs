namespace Cuffless;

/// <summary>A class of blood pressure.</summary>
public enum Category
{
    /// <summary>Under 120/80 in both schemes.</summary>
    Normal,

    /// <summary>JNC 7: from 120 or 80.</summary>
    Prehypertension,

    /// <summary>JNC 7: from 140 or 90.</summary>
    Hypertension,

    /// <summary>ACC/AHA: systolic from 120 with diastolic under 80.</summary>
    Elevated,

    /// <summary>ACC/AHA: from 130 or 80.</summary>
    HypertensionStage1,

    /// <summary>ACC/AHA: from 140 or 90.</summary>
    HypertensionStage2,
}

/// <summary>A guideline that divides pressures into categories.</summary>
public enum CategoryScheme
{
    /// <summary>JNC 7, with its two stages of hypertension joined, as the papers use it.</summary>
    Jnc7,

    /// <summary>The 2017 ACC/AHA guideline.</summary>
    AccAha2017,
}
