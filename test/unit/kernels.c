/* Compares each vector kernel with its plain twin, on odd lengths and special values. */
#include "../helpers/random.h"
#include "mapping/curve.h"
#include "raster/stats.h"

#include <math.h>
#include <stdio.h>

enum { MOST = 2500, ROUNDS = 3000 };

struct trial {
    float samples[MOST + 8];
    size_t count, offset;
    struct line line;
    struct affine affine;
    uint32_t maxval;
    const struct curve_piece *pieces;
};

/* Longer than any result, so that writing too much shows. */
struct results {
    uint64_t swapped[3][MOST];
    float plane[MOST], widened[2][MOST + 8], affine[MOST + 8], curved[MOST + 8];
    uint16_t levels[MOST + 16];
    struct survey survey;
    struct lanes lanes;
    uint64_t overflowed, missed;
};

static void run(const struct kernels *k, const struct trial *t, struct results *r)
{
    const float *from = t->samples + t->offset;
    memset(r, 0, sizeof *r);
    for (size_t i = 0; i < 3; i++) {
        memcpy(r->swapped[i], t->samples, sizeof t->samples);
        k->swap(r->swapped[i], (size_t)2 << i, t->count / 2);
    }
    k->plane(r->plane, from, t->count / 3);
    k->widen(r->widened[0], from, U8, t->count, t->line.span, t->line.gain);
    k->widen(r->widened[1], from, U16, t->count, t->line.span, t->line.gain);
    r->overflowed = k->affine(r->affine, from, t->count, &t->affine);
    k->quantize(r->levels, from, t->count, &t->line, t->maxval);
    r->missed = k->curve(r->curved, from, t->count, &t->line, t->pieces);
    r->survey = survey_start(t->line.low, t->line.gain);
    k->survey(&r->survey, from, t->count);
    for (size_t i = 0; i < LANES; i++) {
        r->lanes.shift[i] = t->line.low;
        r->lanes.min[i] = INFINITY;
        r->lanes.max[i] = -INFINITY;
    }
    k->moments(&r->lanes, from, t->count / 24, 24);
}

static void make_trial(struct trial *t, size_t round)
{
    for (size_t i = 0; i < COUNT_OF(t->samples); i++)
        t->samples[i] = random_below(4) < round % 5 ? random_float() : (float)random_unit();
    t->count = round < 100 ? round : random_below(MOST);
    t->offset = random_below(8);
    t->maxval = 1 + random_below(round % 2 ? 255 : 65535);
    t->line =
        (struct line){(float)random_unit() - 0.5F, round % 7 ? (float)random_unit() * 4 - 1 : 1,
                      round % 3 ? (float)t->maxval : 1};
    t->affine = round % 4 ? (struct affine){-273.15, random_unit() * 2, random_unit()}
                          : (struct affine){-273.15, 1, 0};
}

int main(void)
{
    static struct trial trial;
    static union {
        struct results results;
        uint8_t bytes[sizeof(struct results)];
    } plain, vector;
    static struct report report;
    static struct pool pool = {&report, NULL};
    trial.pieces = curve_pieces(&(struct curve){CURVE_BT709, 0}, &pool);
    for (size_t round = 0; kernels_avx2() && round < ROUNDS; round++) {
        make_trial(&trial, round);
        run(&kernels_plain, &trial, &plain.results);
        run(kernels_avx2(), &trial, &vector.results);
        for (size_t at = 0; at < sizeof plain.bytes; at++) {
            if (plain.bytes[at] != vector.bytes[at]) {
                printf("round %zu: the results differ at byte %zu\n", round, at);
                return 1;
            }
        }
    }
    puts(kernels_avx2() ? "compared avx2" : "there are only the plain kernels");
    return 0;
}
