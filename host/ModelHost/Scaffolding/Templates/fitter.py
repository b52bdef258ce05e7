# modelhost: fitter my-plugin
# Ridge regression on the standardised terms.
from typing import NamedTuple

import numpy as np


class Model(NamedTuple):
    intercept: float
    slopes: np.ndarray


# x has a column for each of the model's terms. Return any object.
# Further arguments with defaults are options that a study can set.
def fit(x: np.ndarray, y: np.ndarray, penalty: float = 1.0) -> Model:
    centre, spread = x.mean(axis=0), x.std(axis=0, ddof=1)
    spread[spread == 0] = 1
    z = (x - centre) / spread
    slopes = np.linalg.solve(z.T @ z + penalty * np.eye(len(centre)), z.T @ (y - y.mean())) / spread
    return Model(y.mean() - centre @ slopes, slopes)


# x has the same columns, and a row for each history. Return the mean of the next value for each.
def predict(model: Model, x: np.ndarray) -> np.ndarray:
    return model.intercept + x @ model.slopes


# This is optional. It may also give the "order", the columns that were "kept", and "tuning" values.
def describe(model: Model) -> dict:
    return {"coefficients": [model.intercept, *model.slopes]}
