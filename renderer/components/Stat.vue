<script setup lang="ts">
defineProps<{ label: string; value: string; unit?: string; before?: string }>();
</script>

<template>
  <dl class="stat">
    <dt class="muted">{{ label }}</dt>
    <dd>
      <span v-if="before" class="before muted small">{{ before }} →</span>
      <strong>{{ value }}</strong>
      <span v-if="unit && value !== '–'" class="unit muted">{{ unit }}</span>
    </dd>
  </dl>
</template>

<style scoped>
.stat {
  white-space: nowrap;
}
dt,
.unit {
  font-size: 11px;
}
dd {
  font-variant-numeric: tabular-nums;
}
strong {
  font-size: 15px;
}
.before {
  margin-right: 4px;
}
.unit {
  margin-left: 4px;
}
</style>
