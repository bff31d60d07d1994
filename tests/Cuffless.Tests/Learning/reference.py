"""Prints the expected values of the learners' tests, from scikit-learn and Weka on the data of Examples.cs."""
import numpy as np
from sklearn import ensemble, linear_model, svm, tree
from sklearn.preprocessing import StandardScaler

i = np.arange(2000)[:, None]
fractions = (i + 1.0) * (i + 7) * np.sqrt([2, 3, 5, 7, 11, 13]) % 1
x = fractions[:, :5]
y = (10 * np.sin(np.pi * x[:, 0] * x[:, 1]) + 20 * (x[:, 2] - 0.5) ** 2 + 10 * x[:, 3] + 5 * x[:, 4]
     + 2 * (fractions[:, 5] - 0.5))
label = np.digitize(y, [12, 17])
train, test = slice(200), slice(1000, 2000)
z = StandardScaler().fit(x[train]).transform(x)
mean, deviation = y[train].mean(), y[train].std()


def show(name, values):
    print(f"{name}: {np.round(np.ravel(values), 4).tolist()}")


def regress(name, model, weights=None):
    predicted = model.fit(z[train], (y[train] - mean) / deviation, weights).predict(z[test]) * deviation + mean
    show(f"{name}, probe and RMSE", [*predicted[:4], np.sqrt(np.mean((predicted - y[test]) ** 2))])


regress("ridge", linear_model.Ridge(10))
regress("weighted ridge", linear_model.Ridge(10), 1 + np.arange(200) % 3)
regress("tree", tree.DecisionTreeRegressor(min_samples_leaf=8))
regress("forest", ensemble.RandomForestRegressor(300, max_features=2, random_state=0))
regress("extra trees", ensemble.ExtraTreesRegressor(300, max_features=2, random_state=0))
regress("boosting", ensemble.GradientBoostingRegressor(n_estimators=50, min_samples_leaf=10))
for kernel, gamma, offset in [("rbf", 0.2, 0), ("linear", 0.2, 0), ("poly", 0.2, 1), ("sigmoid", 0.02, 0)]:
    regress(f"SVR {kernel}", svm.SVR(kernel=kernel, gamma=gamma, coef0=offset, C=2, tol=1e-5))
