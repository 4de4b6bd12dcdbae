<script setup lang="ts">
import { NInput } from 'naive-ui';
import { ref } from 'vue';
import FormDialog from './FormDialog.vue';
import Labelled from './Labelled.vue';

const { suggestion } = defineProps<{
  title: string;
  action: string;
  suggestion: string;
  submit: (name: string) => Promise<unknown>;
}>();
const name = ref(suggestion);
</script>

<template>
  <FormDialog :title :action :ready="name.trim() !== ''" :submit="() => submit(name.trim())">
    <Labelled label="Name">
      <NInput
        v-model:value="name"
        placeholder=""
        :input-props="{ 'aria-label': 'Name' }"
        @focus="($event.target as HTMLInputElement).select()"
      />
    </Labelled>
    <slot />
  </FormDialog>
</template>
