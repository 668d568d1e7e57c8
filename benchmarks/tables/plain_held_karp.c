// Held and Karp as a textbook gives it: one thread, one table of sets by last cities, and no tuning.
// It reads n and then the n rows of distances, and prints the optimum and the seconds that it took.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOST_CITIES = 28 };

static int32_t roads[MOST_CITIES][MOST_CITIES];

// The tour begins and ends at city `others`, which is in no set.
static int32_t arrival(const int32_t *row, uint32_t set, int others, int city) {
    int32_t least = set ? INT32_MAX : roads[others][city];
    for (; set; set &= set - 1) {
        const int last = __builtin_ctz(set);
        if (row[last] + roads[last][city] < least) least = row[last] + roads[last][city];
    }
    return least;
}

int main(void) {
    int n = 0, read = scanf("%d", &n) == 1 && n > 1 && n <= MOST_CITIES;
    for (int cell = 0; read && cell < n * n; cell++) read = scanf("%" SCNd32, &roads[cell / n][cell % n]) == 1;
    const int others = n - 1;
    int32_t *best = read ? malloc(sizeof *best * others << others) : NULL;
    if (!best) {
        fputs("expected n, from 2 to 28, and its distances; and memory for the table\n", stderr);
        return 1;
    }
    const clock_t began = clock();
    const uint32_t everything = (1u << others) - 1;
    for (uint32_t set = 1; set <= everything; set++)
        for (uint32_t rest = set; rest; rest &= rest - 1) {
            const int city = __builtin_ctz(rest);
            const uint32_t before = set ^ (1u << city);
            best[(size_t)set * others + city] = arrival(best + (size_t)before * others, before, others, city);
        }
    const int32_t optimum = arrival(best + (size_t)everything * others, everything, others, others);
    printf("%" PRId32 " %f\n", optimum, (double)(clock() - began) / CLOCKS_PER_SEC);
    free(best);
    return 0;
}
