-- AlterTable
ALTER TABLE "RelaySetup" ADD COLUMN "homeAssistantType" TEXT;
ALTER TABLE "RelaySetup" ADD COLUMN "litresPerMinute" REAL;
ALTER TABLE "RelaySetup" ADD COLUMN "watts" REAL;

-- AlterTable
ALTER TABLE "Scene" ADD COLUMN "maxCycleSeconds" REAL;
ALTER TABLE "Scene" ADD COLUMN "soakSeconds" REAL;

-- CreateTable
CREATE TABLE "Proof" (
    "relayId" TEXT NOT NULL PRIMARY KEY,
    "inputId" TEXT,
    "sensorId" TEXT,
    "above" REAL,
    "below" REAL,
    "state" TEXT NOT NULL,
    "heldForSeconds" REAL NOT NULL,
    "withinSeconds" REAL NOT NULL,
    "switchOff" BOOLEAN NOT NULL,
    CONSTRAINT "Proof_relayId_fkey" FOREIGN KEY ("relayId") REFERENCES "RelaySetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Proof_inputId_fkey" FOREIGN KEY ("inputId") REFERENCES "InputSetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Proof_sensorId_fkey" FOREIGN KEY ("sensorId") REFERENCES "SensorSetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "SampleSeries" (
    "serial" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "sensorId" TEXT NOT NULL,
    "unit" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Sample" (
    "step" INTEGER NOT NULL,
    "minute" INTEGER NOT NULL,
    "series" INTEGER NOT NULL,
    "min" REAL NOT NULL,
    "mean" REAL NOT NULL,
    "max" REAL NOT NULL,
    "ms" INTEGER NOT NULL,

    PRIMARY KEY ("step", "minute", "series")
) WITHOUT ROWID;

-- CreateTable
CREATE TABLE "SensorSetup" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "label" TEXT,
    "group" TEXT,
    "hidden" BOOLEAN NOT NULL DEFAULT false
);

-- CreateTable
CREATE TABLE "Pump" (
    "serial" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "relayId" TEXT NOT NULL,
    "startAfterSeconds" REAL NOT NULL,
    "stopBeforeSeconds" REAL NOT NULL,
    CONSTRAINT "Pump_relayId_fkey" FOREIGN KEY ("relayId") REFERENCES "RelaySetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "PumpZone" (
    "pumpId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "relayId" TEXT NOT NULL,

    PRIMARY KEY ("pumpId", "position"),
    CONSTRAINT "PumpZone_pumpId_fkey" FOREIGN KEY ("pumpId") REFERENCES "Pump" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "PumpZone_relayId_fkey" FOREIGN KEY ("relayId") REFERENCES "RelaySetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Cover" (
    "serial" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "CoverMotor" (
    "coverId" TEXT NOT NULL PRIMARY KEY,
    "openRelayId" TEXT NOT NULL,
    "closeRelayId" TEXT NOT NULL,
    "openSeconds" REAL NOT NULL,
    "closeSeconds" REAL NOT NULL,
    "reverseSeconds" REAL NOT NULL,
    CONSTRAINT "CoverMotor_coverId_fkey" FOREIGN KEY ("coverId") REFERENCES "Cover" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "CoverMotor_openRelayId_fkey" FOREIGN KEY ("openRelayId") REFERENCES "RelaySetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "CoverMotor_closeRelayId_fkey" FOREIGN KEY ("closeRelayId") REFERENCES "RelaySetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "CoverDoor" (
    "coverId" TEXT NOT NULL PRIMARY KEY,
    "buttonRelayId" TEXT NOT NULL,
    "closedInputId" TEXT NOT NULL,
    "travelSeconds" REAL NOT NULL,
    CONSTRAINT "CoverDoor_coverId_fkey" FOREIGN KEY ("coverId") REFERENCES "Cover" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "CoverDoor_buttonRelayId_fkey" FOREIGN KEY ("buttonRelayId") REFERENCES "RelaySetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "CoverDoor_closedInputId_fkey" FOREIGN KEY ("closedInputId") REFERENCES "InputSetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "CoverMemory" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "memory" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "SceneCover" (
    "sceneId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "coverId" TEXT NOT NULL,
    "coverVerb" TEXT NOT NULL,
    "coverPosition" INTEGER,

    PRIMARY KEY ("sceneId", "position"),
    CONSTRAINT "SceneCover_sceneId_fkey" FOREIGN KEY ("sceneId") REFERENCES "Scene" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "SceneCover_coverId_fkey" FOREIGN KEY ("coverId") REFERENCES "Cover" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Thermostat" (
    "serial" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "sensorId" TEXT NOT NULL,
    "relayId" TEXT NOT NULL,
    "mode" TEXT NOT NULL,
    "target" REAL NOT NULL,
    "hysteresis" REAL NOT NULL,
    "failSafeSeconds" REAL NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    CONSTRAINT "Thermostat_sensorId_fkey" FOREIGN KEY ("sensorId") REFERENCES "SensorSetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Thermostat_relayId_fkey" FOREIGN KEY ("relayId") REFERENCES "RelaySetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "WaterBudget" (
    "month" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "percent" INTEGER NOT NULL
);

-- CreateTable
CREATE TABLE "ActionLink" (
    "serial" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "secretHash" TEXT NOT NULL,
    "actsOnGet" BOOLEAN NOT NULL,
    "expiresAt" REAL,
    "lastUsedAt" REAL,
    "createdAt" REAL NOT NULL
);

-- CreateTable
CREATE TABLE "UsageCheckpoint" (
    "relayId" TEXT NOT NULL,
    "quarter" INTEGER NOT NULL,
    "at" REAL NOT NULL,
    "state" TEXT NOT NULL,
    "onMs" REAL NOT NULL,
    "knownMs" REAL NOT NULL,
    "starts" INTEGER NOT NULL,

    PRIMARY KEY ("relayId", "quarter")
) WITHOUT ROWID;

-- CreateTable
CREATE TABLE "UsageRelay" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "count" TEXT NOT NULL,
    "checkpoints" INTEGER NOT NULL
);

-- CreateTable
CREATE TABLE "UsageProgress" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "progress" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "UsageNote" (
    "serial" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "afterEventId" INTEGER NOT NULL,
    "at" REAL NOT NULL,
    "relayId" TEXT,
    "state" TEXT,
    "to" REAL,
    "isCounted" BOOLEAN NOT NULL
);

-- RedefineTables
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_Action" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "scheduleId" TEXT,
    "ruleId" TEXT,
    "linkId" TEXT,
    "kind" TEXT NOT NULL,
    "relayId" TEXT,
    "state" TEXT,
    "forSeconds" REAL,
    "sceneId" TEXT,
    "message" TEXT,
    "coverId" TEXT,
    "coverVerb" TEXT,
    "coverPosition" INTEGER,
    "thermostatId" TEXT,
    "thermostatTarget" REAL,
    "thermostatEnabled" BOOLEAN,
    CONSTRAINT "Action_scheduleId_fkey" FOREIGN KEY ("scheduleId") REFERENCES "Schedule" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Action_ruleId_fkey" FOREIGN KEY ("ruleId") REFERENCES "Rule" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Action_linkId_fkey" FOREIGN KEY ("linkId") REFERENCES "ActionLink" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Action_relayId_fkey" FOREIGN KEY ("relayId") REFERENCES "RelaySetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Action_sceneId_fkey" FOREIGN KEY ("sceneId") REFERENCES "Scene" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Action_coverId_fkey" FOREIGN KEY ("coverId") REFERENCES "Cover" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Action_thermostatId_fkey" FOREIGN KEY ("thermostatId") REFERENCES "Thermostat" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO "new_Action" ("forSeconds", "id", "kind", "message", "relayId", "ruleId", "sceneId", "scheduleId", "state") SELECT "forSeconds", "id", "kind", "message", "relayId", "ruleId", "sceneId", "scheduleId", "state" FROM "Action";
DROP TABLE "Action";
ALTER TABLE "new_Action" RENAME TO "Action";
CREATE UNIQUE INDEX "Action_scheduleId_key" ON "Action"("scheduleId");
CREATE UNIQUE INDEX "Action_ruleId_key" ON "Action"("ruleId");
CREATE UNIQUE INDEX "Action_linkId_key" ON "Action"("linkId");
CREATE TABLE "new_Condition" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "scheduleId" TEXT,
    "ruleId" TEXT,
    "position" INTEGER NOT NULL,
    "relayId" TEXT,
    "inputId" TEXT,
    "sensorId" TEXT,
    "above" REAL,
    "below" REAL,
    "state" TEXT NOT NULL,
    "heldForSeconds" REAL NOT NULL,
    CONSTRAINT "Condition_scheduleId_fkey" FOREIGN KEY ("scheduleId") REFERENCES "Schedule" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Condition_ruleId_fkey" FOREIGN KEY ("ruleId") REFERENCES "Rule" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Condition_relayId_fkey" FOREIGN KEY ("relayId") REFERENCES "RelaySetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Condition_inputId_fkey" FOREIGN KEY ("inputId") REFERENCES "InputSetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Condition_sensorId_fkey" FOREIGN KEY ("sensorId") REFERENCES "SensorSetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO "new_Condition" ("heldForSeconds", "inputId", "position", "relayId", "ruleId", "state") SELECT "heldForSeconds", "inputId", "position", "relayId", "ruleId", "state" FROM "Condition";
DROP TABLE "Condition";
ALTER TABLE "new_Condition" RENAME TO "Condition";
CREATE UNIQUE INDEX "Condition_scheduleId_position_key" ON "Condition"("scheduleId", "position");
CREATE UNIQUE INDEX "Condition_ruleId_position_key" ON "Condition"("ruleId", "position");
CREATE TABLE "new_InputSetup" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "label" TEXT,
    "kind" TEXT,
    "inverted" BOOLEAN NOT NULL DEFAULT false,
    "hidden" BOOLEAN NOT NULL DEFAULT false,
    "group" TEXT,
    "deviceClass" TEXT
);
INSERT INTO "new_InputSetup" ("id", "label") SELECT "id", "label" FROM "InputSetup";
DROP TABLE "InputSetup";
ALTER TABLE "new_InputSetup" RENAME TO "InputSetup";
CREATE TABLE "new_Rule" (
    "serial" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "createdAt" REAL NOT NULL,
    "state" JSONB NOT NULL,
    "outcome" JSONB,
    "powerBackOf" TEXT,
    "alsoOnFirstReading" BOOLEAN NOT NULL DEFAULT false
);
INSERT INTO "new_Rule" ("createdAt", "enabled", "id", "name", "outcome", "serial", "state") SELECT "createdAt", "enabled", "id", "name", "outcome", "serial", "state" FROM "Rule";
DROP TABLE "Rule";
ALTER TABLE "new_Rule" RENAME TO "Rule";
CREATE UNIQUE INDEX "Rule_id_key" ON "Rule"("id");
CREATE TABLE "new_StateTrigger" (
    "ruleId" TEXT NOT NULL PRIMARY KEY,
    "relayId" TEXT,
    "inputId" TEXT,
    "sensorId" TEXT,
    "above" REAL,
    "below" REAL,
    "state" TEXT,
    "press" TEXT,
    "heldForSeconds" REAL NOT NULL,
    CONSTRAINT "StateTrigger_ruleId_fkey" FOREIGN KEY ("ruleId") REFERENCES "Rule" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "StateTrigger_relayId_fkey" FOREIGN KEY ("relayId") REFERENCES "RelaySetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "StateTrigger_inputId_fkey" FOREIGN KEY ("inputId") REFERENCES "InputSetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "StateTrigger_sensorId_fkey" FOREIGN KEY ("sensorId") REFERENCES "SensorSetup" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO "new_StateTrigger" ("heldForSeconds", "inputId", "relayId", "ruleId", "state") SELECT "heldForSeconds", "inputId", "relayId", "ruleId", "state" FROM "StateTrigger";
DROP TABLE "StateTrigger";
ALTER TABLE "new_StateTrigger" RENAME TO "StateTrigger";
CREATE TABLE "new_When" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "scheduleId" TEXT,
    "ruleId" TEXT,
    "isEnd" BOOLEAN NOT NULL DEFAULT false,
    "kind" TEXT NOT NULL,
    "time" TEXT,
    "offsetMinutes" INTEGER,
    "weekdays" JSONB NOT NULL,
    "cron" TEXT,
    "onceAt" REAL,
    "everyDays" INTEGER,
    "startingOn" TEXT,
    "seasonFrom" TEXT,
    "seasonTo" TEXT,
    CONSTRAINT "When_scheduleId_fkey" FOREIGN KEY ("scheduleId") REFERENCES "Schedule" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "When_ruleId_fkey" FOREIGN KEY ("ruleId") REFERENCES "Rule" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "new_When" ("cron", "id", "kind", "offsetMinutes", "onceAt", "scheduleId", "time", "weekdays") SELECT "cron", "id", "kind", "offsetMinutes", "onceAt", "scheduleId", "time", "weekdays" FROM "When";
DROP TABLE "When";
ALTER TABLE "new_When" RENAME TO "When";
CREATE UNIQUE INDEX "When_scheduleId_isEnd_key" ON "When"("scheduleId", "isEnd");
CREATE UNIQUE INDEX "When_ruleId_isEnd_key" ON "When"("ruleId", "isEnd");
PRAGMA foreign_keys=ON;
PRAGMA defer_foreign_keys=OFF;

-- CreateIndex
CREATE UNIQUE INDEX "SampleSeries_sensorId_unit_key" ON "SampleSeries"("sensorId", "unit");

-- CreateIndex
CREATE UNIQUE INDEX "Pump_id_key" ON "Pump"("id");

-- CreateIndex
CREATE UNIQUE INDEX "Pump_relayId_key" ON "Pump"("relayId");

-- CreateIndex
CREATE UNIQUE INDEX "Cover_id_key" ON "Cover"("id");

-- CreateIndex
CREATE UNIQUE INDEX "Thermostat_id_key" ON "Thermostat"("id");

-- CreateIndex
CREATE UNIQUE INDEX "Thermostat_relayId_key" ON "Thermostat"("relayId");

-- CreateIndex
CREATE UNIQUE INDEX "ActionLink_id_key" ON "ActionLink"("id");

-- CreateIndex
CREATE UNIQUE INDEX "ActionLink_secretHash_key" ON "ActionLink"("secretHash");
