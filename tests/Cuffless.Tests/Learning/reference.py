"""Prints the expected values of the learners' tests, from scikit-learn and Weka on the data of Examples.cs."""
import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from sklearn import ensemble, linear_model, model_selection, naive_bayes, neighbors, neural_network, pipeline, svm, tree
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


def regress(name, model, *weights):
    predicted = model.fit(z[train], (y[train] - mean) / deviation, *weights).predict(z[test]) * deviation + mean
    show(f"{name}, probe and RMSE", [*predicted[:4], np.sqrt(np.mean((predicted - y[test]) ** 2))])


regress("ridge", linear_model.Ridge(10))
regress("weighted ridge", linear_model.Ridge(10), 1 + np.arange(200) % 3)
regress("tree", tree.DecisionTreeRegressor(min_samples_leaf=8))
regress("forest", ensemble.RandomForestRegressor(300, max_features=2, random_state=0))
regress("extra trees", ensemble.ExtraTreesRegressor(300, max_features=2, random_state=0))
regress("boosting", ensemble.GradientBoostingRegressor(n_estimators=50, min_samples_leaf=10))
for kernel, gamma, offset in [("rbf", 0.2, 0), ("linear", 0.2, 0), ("poly", 0.2, 1), ("sigmoid", 0.02, 0)]:
    regress(f"SVR {kernel}", svm.SVR(kernel=kernel, gamma=gamma, coef0=offset, C=2, tol=1e-5))
regress("neighbours", neighbors.KNeighborsRegressor(5))
regress("lasso", linear_model.Lasso(0.5 / deviation, tol=1e-10))
for hidden in [10], [15, 15]:
    for seed in range(3):
        regress(f"network {hidden}", neural_network.MLPRegressor(
            hidden, activation="tanh", solver="lbfgs", alpha=0.01, max_iter=5000, random_state=seed))


def classify(name, model, labels=label):
    model.fit(z[train], labels[train])
    probe = model.predict_proba(z[1000:1003]) if hasattr(model, "predict_proba") else []
    show(f"{name}, probe and accuracy", [*np.ravel(probe), model.score(z[test], labels[test])])


classify("logistic", linear_model.LogisticRegression(tol=1e-10))
classify("binary logistic", linear_model.LogisticRegression(tol=1e-10), np.minimum(label, 1))
classify("naive Bayes", naive_bayes.GaussianNB())
classify("neighbours", neighbors.KNeighborsClassifier(7, weights=lambda distance: distance ** -2.0))
classify("SVM", svm.SVC(gamma=0.2))
classify("linear SVM", svm.SVC(kernel="linear"))
classify("AdaBoost", ensemble.AdaBoostClassifier(n_estimators=30, algorithm="SAMME"))
classify("forest", ensemble.RandomForestClassifier(300, random_state=0))
classify("bagged trees", ensemble.RandomForestClassifier(300, max_features=None, random_state=0))
classify("stack", ensemble.StackingClassifier(
    [("bayes", naive_bayes.GaussianNB()),
     ("neighbours", pipeline.make_pipeline(StandardScaler(), neighbors.KNeighborsClassifier(5)))],
    pipeline.make_pipeline(StandardScaler(), linear_model.LogisticRegression(tol=1e-10)),
    cv=model_selection.KFold(20)))


def weka(rows, *learner):
    with tempfile.TemporaryDirectory() as folder:
        for name, part in [("train", slice(rows)), ("test", test)]:
            lines = ["@relation r", *(f"@attribute x{k} numeric" for k in range(5)), "@attribute y {0,1,2}", "@data"]
            lines += [",".join(map(str, [*row, k])) for row, k in zip(1000 * x[part], label[part])]
            Path(folder, f"{name}.arff").write_text("\n".join(lines))
        command = ["java", "-cp", "/usr/share/java/weka.jar", learner[0], "-t", "train.arff", "-T", "test.arff"]
        report = subprocess.run([*command, *learner[1:]], cwd=folder, capture_output=True, text=True).stdout
    print(*learner, rows, re.findall(r"Number of Leaves\s*:\s*(\d+)", report)[:1],
          re.findall(r"(?:Correctly Classified Instances|Root mean squared error)\s+(\S+)", report)[-2:])


weka(200, "weka.classifiers.trees.J48")
weka(900, "weka.classifiers.trees.J48")
weka(900, "weka.classifiers.meta.Bagging", "-I", "50", "-W", "weka.classifiers.trees.J48")
