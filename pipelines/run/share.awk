# How many jobs to run at once, given `chains` independent ones, `cores` and at `most` so many.
# t threads are taken to be t^0.7 times as fast as one, and the soonest finish wins.
BEGIN {
    best = 1
    for (jobs = 1; jobs <= cores && jobs <= most && jobs <= chains; jobs++) {
        time = int((chains + jobs - 1) / jobs) / int(cores / jobs) ^ 0.7
        if (jobs == 1 || time < shortest) {
            shortest = time
            best = jobs
        }
    }
    print best
}
