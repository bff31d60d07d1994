"""Prints the expected values of the papers' tests, from PyWavelets, SciPy and scikit-learn."""
import numpy as np
import pywt
from scipy import stats
from sklearn import metrics

n = np.arange(256)
noise = (n + 1.0) * (n + 7) * np.sqrt(2) % 1
signal = np.sin(2 * np.pi * n / 64) ** 9 + 0.2 * noise


def show(name, values):
    print(f"{name}: {np.round(np.ravel(values), 6).tolist()}")


show("detail", pywt.dwt(signal, "db4", "periodization")[1][:4])
bands = [signal]
for level in range(3):
    halves = [pywt.swt(band[::-1], "db4", 1, level)[0] for band in bands]
    bands = [half[::-1] for k, pair in enumerate(halves) for half in (pair if k % 2 == 0 else pair[::-1])]
show("packet entropies", [stats.entropy(band ** 2) for band in bands])
show("amplitude entropy", stats.entropy(np.histogram(signal, 32)[0], base=2))
lags = np.column_stack([signal[8 - lag:-lag] for lag in range(1, 9)] + [np.ones(248)])
show("autoregression", np.linalg.lstsq(lags, signal[8:], rcond=None)[0][:8])

errors = 20 * noise ** 2 + 10 * np.roll(noise, 1) - 15
show("logistic", stats.logistic.fit(errors))
show("Pareto", stats.genpareto.fit(errors, floc=errors.min()))
show("ANOVA", stats.f_oneway(noise[:20], noise[20:50] + 0.1, noise[50:60] + 0.3))

actual = np.digitize(noise[:80], [0.25, 0.55])
shares = noise[1:241].reshape(80, 3) + 0.4 * np.eye(3)[actual]
shares /= shares.sum(1, keepdims=True)
guess, truth, priors = shares.argmax(1), np.eye(3)[actual], np.array([11, 21, 31]) / 63
table = metrics.confusion_matrix(actual, guess)


def weighted(measure):
    return np.average([measure(actual == k, guess == k) for k in range(3)], weights=table.sum(1))


show("measures", [
    100 * metrics.accuracy_score(actual, guess), metrics.cohen_kappa_score(actual, guess),
    metrics.average_precision_score(truth, shares, average="weighted"),
    metrics.roc_auc_score(truth, shares, average="weighted"), weighted(metrics.f1_score),
    weighted(metrics.matthews_corrcoef), weighted(metrics.precision_score), weighted(metrics.recall_score),
    100 * abs(truth - shares).sum() / abs(truth - priors).sum(),
    100 * np.linalg.norm(truth - shares) / np.linalg.norm(truth - priors),
    metrics.mean_squared_error(truth, shares) ** 0.5,
    weighted(lambda a, b: metrics.balanced_accuracy_score(a, b, adjusted=True)),
    weighted(lambda a, b: metrics.balanced_accuracy_score(b, a, adjusted=True)),
    metrics.f1_score(actual, guess, average="micro"), stats.chi2_contingency(table, lambda_="log-likelihood")[0] / 2,
    metrics.mutual_info_score(actual, guess), stats.chi2_contingency(table)[0]])
