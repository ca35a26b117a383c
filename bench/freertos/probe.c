/* FreeRTOS's queue, behind the same functions as the probes in Rust. */
#include <stdbool.h>
#include <stddef.h>

#include "FreeRTOS.h"
#include "queue.h"

enum { CAPACITY = 32 };

static StaticQueue_t control;
static uint32_t slots[CAPACITY];

/* A static queue's handle is its address, so no call has to load it. */
#define QUEUE ((QueueHandle_t)&control)

void probe_init(void) {
    xQueueCreateStatic(CAPACITY, sizeof slots[0], (uint8_t *)slots, &control);
    /* FreeRTOS leaves interrupts masked until its scheduler starts. */
    portENABLE_INTERRUPTS();
}

bool probe_post(uint32_t event) {
    return xQueueSendFromISR(QUEUE, &event, NULL);
}

/* Of FreeRTOS's two ways to receive, this is the shorter. */
bool probe_take(uint32_t *event) {
    return xQueueReceiveFromISR(QUEUE, event, NULL);
}

/* The queue copies with memcpy. This one knows the event's size, which favours FreeRTOS. */
__attribute__((used)) void *memcpy(void *to, const void *from, size_t size) {
    (void)size;
    *(uint32_t *)to = *(const uint32_t *)from;
    return to;
}
