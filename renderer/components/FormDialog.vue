<script setup lang="ts">
import { NButton } from 'naive-ui';
import { ref, useTemplateRef, watch } from 'vue';
import { messageOf } from '../format.ts';
import Modal from './Modal.vue';
import Notice from './Notice.vue';

const {
  submit,
  ready,
  width = 420,
  cancel = 'Cancel',
} = defineProps<{
  title: string;
  action: string;
  cancel?: string;
  ready: boolean;
  width?: number;
  /** If it fails, the dialog stays open and says why. */
  submit: () => Promise<unknown>;
}>();
const emit = defineEmits<{ close: [] }>();

const busy = ref(false);
const failure = ref<string>();

// A dialog that opens while loading has only Cancel to give the focus to, where Enter would throw the work away.
const [cancelButton, actionButton] = [useTemplateRef('cancelButton'), useTemplateRef('actionButton')];
watch(
  () => ready,
  () => ready && document.activeElement === cancelButton.value?.$el && actionButton.value?.$el.focus(),
  { once: true, flush: 'post' },
);

async function confirm(): Promise<void> {
  if (!ready || busy.value) return;
  busy.value = true;
  try {
    await submit();
    emit('close');
  } catch (error) {
    failure.value = messageOf(error);
  }
  busy.value = false;
}
</script>

<template>
  <Modal :title :width guarded @close="emit('close')">
    <form class="stack" @submit.prevent="confirm">
      <slot />
      <Notice v-if="failure" tone="bad">{{ failure }}</Notice>
      <div class="row buttons">
        <NButton ref="cancelButton" @click="emit('close')">{{ cancel }}</NButton>
        <NButton ref="actionButton" type="primary" attr-type="submit" :disabled="!ready" :loading="busy">{{
          action
        }}</NButton>
      </div>
    </form>
  </Modal>
</template>

<style scoped>
form {
  gap: 12px;
}
.buttons {
  justify-content: flex-end;
}
</style>
