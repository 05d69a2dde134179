/* An AVR, whose spare registers simulator.c listens to. */
#include <avr/interrupt.h>
#include <avr/sleep.h>

static void board_read(void *bytes, size_t size) {
    for (size_t k = 0; k < size; ++k) ((uint8_t *)bytes)[k] = GPIOR0;
}

static void board_write(const void *bytes, size_t size) {
    for (size_t k = 0; k < size; ++k) GPIOR0 = ((const uint8_t *)bytes)[k];
}

/* Cycles. */
static uint32_t board_clock(void) {
    union { uint32_t whole; uint8_t bytes[4]; } cycles;
    GPIOR1 = 0;
    for (uint8_t k = 0; k < 4; ++k) cycles.bytes[k] = GPIOR1;
    return cycles.whole;
}

static void board_stop(void) {
    cli();
    sleep_mode();
}
