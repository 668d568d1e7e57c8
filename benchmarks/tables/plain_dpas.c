// DPAS for total weighted tardiness as a textbook gives it: one thread, one table, and no tuning.
// It reads n and then a line "p w d" for each job, and prints the optimum and the seconds that it took.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOST_JOBS = 31 };

struct job {
    int32_t time, weight, due;
};

// Costs have 32 bits, as they do in our own kernel for numbers of this size.
static int32_t least_cost(const struct job *jobs, int n, int32_t *best) {
    const uint32_t everything = (1u << n) - 1;
    /* Counting up brings in one job and drops all those below it. */
    int32_t gained[MOST_JOBS], end = 0;
    for (int job = 0, below = 0; job < n; below += jobs[job++].time) gained[job] = jobs[job].time - below;
    best[0] = 0;
    for (uint32_t set = 1; set <= everything; set++) {
        end += gained[__builtin_ctz(set)];
        int32_t least = INT32_MAX;
        for (uint32_t rest = set; rest; rest &= rest - 1) {
            const int last = __builtin_ctz(rest);
            const int32_t late = end > jobs[last].due ? end - jobs[last].due : 0;
            const int32_t cost = best[set ^ (1u << last)] + jobs[last].weight * late;
            if (cost < least) least = cost;
        }
        best[set] = least;
    }
    return best[everything];
}

static double now(void) {
    struct timespec moment;
    clock_gettime(CLOCK_MONOTONIC, &moment);
    return moment.tv_sec + moment.tv_nsec * 1e-9;
}

static int fail(const char *reason) {
    fprintf(stderr, "%s\n", reason);
    return 1;
}

int main(void) {
    struct job jobs[MOST_JOBS];
    int n;
    if (scanf("%d", &n) != 1 || n < 1 || n > MOST_JOBS) return fail("expected n, from 1 to 31");
    for (struct job *job = jobs; job < jobs + n; job++)
        if (scanf("%" SCNd32 "%" SCNd32 "%" SCNd32, &job->time, &job->weight, &job->due) != 3)
            return fail("expected p, w and d for each job");
    const double began = now();
    int32_t *best = malloc(sizeof *best << n);
    if (!best) return fail("the table does not fit in memory");
    const int32_t optimum = least_cost(jobs, n, best);
    printf("%" PRId32 " %f\n", optimum, now() - began);
    free(best);
    return 0;
}
