/* Runs an AVR image under simavr: simulator CHIP IMAGE [MILLISECONDS TYPED]
 *
 * The file "in" feeds GPIOR0, or as 16-bit counts the analog pins. What is written to GPIOR0 or
 * the serial port goes to "out", and then the stack's greatest depth. GPIOR1 tells the cycles.
 * A sketch runs for MILLISECONDS, and half way through is sent TYPED.
 */
#include <stdio.h>
#include <stdlib.h>

#include <simavr/avr_adc.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

enum { GPIOR0 = 0x3e, GPIOR1 = 0x4a, MILLIVOLTS = 5000, KILOHERTZ = 16000 };

static FILE *in, *out;
static avr_cycle_count_t latched;

static uint8_t give_byte(avr_t *avr, avr_io_addr_t at, void *none) { return fgetc(in); }
static void take_byte(avr_t *avr, avr_io_addr_t at, uint8_t byte, void *none) { fputc(byte, out); }
static void take_serial(avr_irq_t *irq, uint32_t byte, void *none) { fputc(byte, out); }
static void latch(avr_t *avr, avr_io_addr_t at, uint8_t byte, void *none) { latched = avr->cycle; }

static uint8_t give_cycles(avr_t *avr, avr_io_addr_t at, void *none) {
    const uint8_t byte = latched;
    latched >>= 8;
    return byte;
}

static void give_voltage(avr_irq_t *irq, uint32_t value, void *avr) {
    const union { uint32_t value; avr_adc_mux_t mux; } trigger = {value};
    uint16_t count;
    if (fread(&count, sizeof count, 1, in) != 1) return;
    avr_irq_t *pin = avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, trigger.mux.src);
    avr_raise_irq(pin, (count * MILLIVOLTS + 1022) / 1023);
}

int main(int count, char **arguments) {
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name(arguments[1]);
    in = fopen("in", "rb"), out = fopen("out", "wb");
    if (!avr || !in || !out || elf_read_firmware(arguments[2], &firmware)) return 1;
    firmware.frequency = 1000 * KILOHERTZ;
    firmware.vcc = firmware.avcc = firmware.aref = MILLIVOLTS;
    avr_init(avr);
    avr_load_firmware(avr, &firmware);

    uint32_t flags = 0; /* no echo, and no real sleep while the port is polled */
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
    avr_irq_t *serial = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), 0);
    avr_irq_register_notify(serial + UART_IRQ_OUTPUT, take_serial, NULL);
    avr_irq_t *trigger = avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_OUT_TRIGGER);
    avr_irq_register_notify(trigger, give_voltage, avr);
    avr_register_io_read(avr, GPIOR0, give_byte, NULL);
    avr_register_io_write(avr, GPIOR0, take_byte, NULL);
    avr_register_io_read(avr, GPIOR1, give_cycles, NULL);
    avr_register_io_write(avr, GPIOR1, latch, NULL);

    const avr_cycle_count_t limit = count > 3 ? atoll(arguments[3]) * KILOHERTZ : -1;
    const char *typed = count > 4 ? arguments[4] : "";
    uint32_t deepest = 0;
    uint8_t low = avr->data[R_SPL];
    while (avr->cycle < limit) {
        const int state = avr_run(avr);
        if (state == cpu_Crashed) return 1;
        if (state == cpu_Done) break;
        /* The stack pointer's high byte is written first, so it is whole when the low one moves. */
        if (low != avr->data[R_SPL]) {
            low = avr->data[R_SPL];
            const uint32_t depth = avr->ramend - (low | avr->data[R_SPH] << 8);
            if (depth > deepest) deepest = depth;
        }
        while (*typed && avr->cycle > limit / 2) avr_raise_irq(serial + UART_IRQ_INPUT, *typed++);
    }
    fwrite(&deepest, sizeof deepest, 1, out);
    return fclose(out);
}
