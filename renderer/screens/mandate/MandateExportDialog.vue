<script setup lang="ts">
import { NCheckbox } from 'naive-ui';
import { ref } from 'vue';
import FormDialog from '../../components/FormDialog.vue';
import { useMandates } from '../../stores/mandates.ts';
import { saved } from '../../stores/resource.ts';
import { useVersions } from '../../stores/versions.ts';

const mandates = useMandates();
const versions = useVersions();
const withData = ref(false);

async function submit(): Promise<void> {
  await saved();
  await versions.exportFile({ versionId: mandates.current!.versionId, withData: withData.value });
}
</script>

<template>
  <FormDialog title="Export the mandate" action="Export" ready :submit>
    <NCheckbox v-model:checked="withData">With the fund's data, holdings included</NCheckbox>
    <p v-if="withData" class="muted small">
      A zip archive of the mandate file and its data as CSV. Unpacked, it runs with
      <code>ambit frontier mandate.json</code>.
    </p>
    <p v-else class="muted small">
      A mandate file with the objective, rules, trading terms, model settings and views. It names no data files.
    </p>
  </FormDialog>
</template>
