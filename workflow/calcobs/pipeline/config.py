from calcobs.studies.config import Config as Config
from calcobs.studies.config import read_config as read_config
