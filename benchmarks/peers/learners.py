"""Times scikit-learn on the rows that the learners benchmark wrote. Prints: name, seconds, RMSE on the test rows."""
import sys
import time

try:
    import numpy as np
    from sklearn.ensemble import RandomForestRegressor
    from sklearn.preprocessing import StandardScaler
    from sklearn.svm import SVR
    from threadpoolctl import threadpool_limits
except ImportError as missing:
    sys.exit(f"{missing.name} cannot be imported")

path, columns, training_rows = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
table = np.fromfile(path).reshape(-1, columns + 1)
train, test = table[:training_rows], table[training_rows:]
mean, deviation = train[:, -1].mean(), train[:, -1].std()
models = {
    "forest": RandomForestRegressor(100, max_features=1 / 3, random_state=0),
    "svr": SVR(gamma=1 / columns, cache_size=256),
}
with threadpool_limits(1):
    for name, model in models.items():
        started = time.perf_counter()
        scaler = StandardScaler().fit(train[:, :-1])
        model.fit(scaler.transform(train[:, :-1]), (train[:, -1] - mean) / deviation)
        seconds = time.perf_counter() - started
        predicted = model.predict(scaler.transform(test[:, :-1])) * deviation + mean
        print(name, seconds, np.sqrt(np.mean((predicted - test[:, -1]) ** 2)))
