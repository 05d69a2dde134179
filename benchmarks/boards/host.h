/* The machine that runs the tests. It has no clock, and does not measure its stack. */
#include <stdio.h>
#include <stdlib.h>

static FILE *file_in, *file_out;

static void board_read(void *bytes, size_t size) {
    if (!file_in) file_in = fopen("in", "rb"), file_out = fopen("out", "wb");
    if (fread(bytes, 1, size, file_in) != size) exit(1);
}

static void board_write(const void *bytes, size_t size) { fwrite(bytes, 1, size, file_out); }

static uint32_t board_clock(void) { return 0; }

static void board_stop(void) {
    const uint32_t stack = 0;
    board_write(&stack, sizeof stack);
    fclose(file_in);
    fclose(file_out);
}
