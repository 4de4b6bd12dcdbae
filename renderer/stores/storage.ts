import { ref } from 'vue';

export const showingStorage = ref(false);

/** Counts the times that space has been freed, for whatever may be showing a frontier that went. */
export const spaceFreed = ref(0);
