/* A board for a sketch that runs on this machine: `board TYPED`.
 *
 * The sensor gives the counts of standard input, one after another, and their end stops the
 * sketch. Time passes only while the sketch waits. The EEPROM is the file "eeprom".
 */
#pragma once
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define F(text) text
enum { A0, A1, A2, A3, A4, A5 };

static uint32_t now;
static const char *typed;
uint32_t micros() { return now; }

void yield() {
    if ((now += 1000) > 1000000000) exit(1);
}

int analogRead(int) {
    int count;
    if (scanf("%d", &count) != 1) exit(0);
    return count;
}

struct {
    void begin(long) {}
    operator bool() { return true; }
    int available() { return *typed; }
    int read() { return *typed++; }
    void print(const char *text) { fputs(text, stdout); }
    void print(char c) { putchar(c); }
    void print(int n) { printf("%d", n); }
    void print(double value, int decimals = 2) { printf("%.*f", decimals, value); }
    template <class T> void println(T value) { print(value), print('\n'); }
} Serial;

struct Eeprom {
    size_t size;
    void begin(size_t bytes) { size = bytes; }
    size_t length() { return size; }
    template <class T> void get(int, T &value) {
        if (FILE *file = fopen("eeprom", "rb")) (void)!fread(&value, 1, sizeof value, file);
    }
    template <class T> void put(int, const T &value) { fwrite(&value, sizeof value, 1, fopen("eeprom", "wb")); }
    bool commit() { return fflush(NULL) == 0; }
} EEPROM;

void setup(), loop();

int main(int, char **arguments) {
    typed = arguments[1];
    for (setup();;) loop();
}
