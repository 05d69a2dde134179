/* Asks "model.h" about each series or sample that the board is sent. All words have 32 bits. */
#include "model.h"

#ifdef __AVR__
#include "avr.h"
#elif defined(__arm__)
#include "cortex.h"
#else
#include "host.h"
#endif

static void put(uint32_t word) { board_write(&word, sizeof word); }

static uint32_t get(void) {
    uint32_t word;
    board_read(&word, sizeof word);
    return word;
}

#ifdef MODEL_STATE_BYTES
static model_state state;

/* Five words, of which the first says after how many calls it was told. */
static void tell(const model_event *event, void *calls) {
    put(*(uint32_t *)calls);
    put(event->start);
    put(event->end);
    put((uint32_t)event->label);
    board_write(&event->confidence, sizeof(float));
}

int main(void) {
    const uint32_t samples = get();
    uint32_t calls, longest = 0, total = 0, refused = 0;
    model_start(&state);
    for (calls = 1; calls <= samples; ++calls) {
        float sample[MODEL_CHANNELS];
        board_read(sample, sizeof sample);
        const uint32_t began = board_clock();
        refused += model_push(&state, sample, tell, &calls) < 0;
        const uint32_t took = board_clock() - began;
        total += took;
        if (took > longest) longest = took;
    }
    model_close(&state, tell, &calls);
    put(total);
    put(refused);
    put(longest);
    board_stop();
}
#else
static model_value series[MODEL_CHANNELS * CAPACITY];

int main(void) {
    for (uint32_t left = get(); left; --left) {
        const size_t length = (size_t)get();
        board_read(series, MODEL_CHANNELS * length * sizeof *series);
        const uint32_t began = board_clock();
#if ASSESS
        model_score scores[1 + MODEL_CLASSES] = {0};
        const int32_t found = model_assess(series, length, scores + 1, scores);
#else
        const int32_t found = model_predict(series, length);
#endif
        put(board_clock() - began);
        put((uint32_t)found);
#if ASSESS
        board_write(scores, sizeof scores);
#endif
    }
    board_stop();
}
#endif
