from calcobs.statistics.files import analyse as analyse
