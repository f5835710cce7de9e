"""Running a study in memory, on datasets that a test has written."""

from calcobs.datasets.assemble import stack_tables
from calcobs.datasets.load import load_dataset
from calcobs.studies.config import read_config
from calcobs.studies.run import StudyRun


def tables(*folders):
    datasets = [load_dataset(folder) for folder in folders]
    specimens = stack_tables([dataset.specimens for dataset in datasets])
    return specimens, stack_tables([dataset.readings for dataset in datasets])


def study_of(**keys):
    keys = {"quantity": "deflection", "methods": "ec2_2004"} | keys
    return read_config({"studies": {"s": keys}}, ["synthetic"]).study("s")


def run(data, **keys):
    return StudyRun("s", study_of(**keys), *data)


def ratios(data, **keys):
    return run(data, **keys).ratios
