<script setup lang="ts">
import { Trash } from '@lucide/vue';
import IconButton from '../../components/IconButton.vue';
import Modal from '../../components/Modal.vue';

defineProps<{ aliases: Record<string, string> }>();
defineEmits<{ close: []; forget: [alias: string] }>();
</script>

<template>
  <Modal title="Aliases" :width="520" closable @close="$emit('close')">
    <p class="muted small">
      Files for this fund are matched by these. Forgetting one leaves what was imported as it is.
    </p>
    <div class="aliases">
      <table class="table">
        <thead>
          <tr>
            <th>In a file</th>
            <th colspan="2">Security</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(security, alias) in aliases" :key="alias">
            <td>{{ alias }}</td>
            <td>{{ security }}</td>
            <td class="action">
              <IconButton :icon="Trash" :label="`Forget ${alias}`" @click="$emit('forget', alias)" />
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </Modal>
</template>

<style scoped>
.aliases {
  max-height: 60vh;
  margin-top: 8px;
  overflow: auto;
}
.action {
  width: 1%;
}
</style>
