<script setup lang="ts">
import { NInput } from 'naive-ui';
import { ref } from 'vue';
import FormDialog from '../../components/FormDialog.vue';
import { useImports } from './imports.ts';

const emit = defineEmits<{ close: [] }>();

const imports = useImports();
const text = ref('');

/** A pasted table goes straight to its preview: a field would take long to lay out a large one. */
function takePasted(event: ClipboardEvent): void {
  const pasted = event.clipboardData?.getData('text/plain') ?? '';
  if (text.value !== '' || !pasted.trim().includes('\n')) return;
  event.preventDefault();
  emit('close');
  void imports.offerText(pasted);
}
</script>

<template>
  <FormDialog
    title="Paste a table"
    action="Preview"
    :ready="text.trim() !== ''"
    :width="620"
    :submit="() => imports.offerText(text)"
    @close="emit('close')"
  >
    <div @paste="takePasted">
      <NInput
        v-model:value="text"
        type="textarea"
        :rows="8"
        placeholder="Copy the cells with their headings, and paste them here"
        :input-props="{ 'aria-label': 'The table', spellcheck: false }"
      />
    </div>
    <p class="muted small">
      A spreadsheet copies figures as it shows them. To keep every decimal, import the workbook.
    </p>
  </FormDialog>
</template>
