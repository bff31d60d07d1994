using Cuffless.Evaluation.Pairing;

namespace Cuffless.Tests.Evaluation;

public class BaselineTests
{
    [Fact]
    public void Age_alone_is_a_ridge_line_through_the_subjects()
    {
        // With one standardised trait the slope shrinks by (n - 1) / (n - 1 + penalty), which is a half here.
        var line = new PersonRegression([.. Enumerable.Range(0, 6)
            .Select(i => (new Person { Age = 20 + (10 * i), Sex = Sex.Male }, new BloodPressure(100 + (10 * i), 70)))]);

        Assert.Equal(125 + 10, line.Predict(new Person { Age = 65, Sex = Sex.Female }).Systolic, 1e-9);
        Assert.Equal(125, line.Predict(Person.Unknown).Systolic, 1e-9);
    }

    [Fact]
    public void A_binary_trial_joins_categories_or_leaves_one_out()
    {
        var estimate = new Estimate { Category = Category.Hypertension, Probabilities = [0.3, 0.3, 0.4] };
        var joined = new ClassSet(default, [[Category.Normal, Category.Prehypertension], [Category.Hypertension]]);
        var apart = new ClassSet(default, [[Category.Normal], [Category.Hypertension]]);

        Assert.Equal((0, 1), (joined.ClassOf(estimate), apart.ClassOf(estimate)));
        Assert.Equal(-1, apart.ClassOf(new BloodPressure(125, 70)));
        Assert.Equal((0, 1), (apart.Nearest(new(125, 70)), apart.Nearest(new(135, 70))));
    }
}
